/** The `luac` command. */
import { DEFAULT_VERSION, dump, LUA_VERSIONS, type LuaVersion, type Proto } from '@perilune/vm/bytecode';
import { commandArguments, toBytes } from '@perilune/vm/node';
import { githubAnnotation } from './annotation';
import { Failure, UsageFailure } from './failure';
import { combine, loadInput, openInput, versionOfInputs, withoutLines, type Input } from './inputs';
import { jsonListing } from './listing/json';
import { choosePalette } from './listing/palette';
import { textListing } from './listing/text';
import { parseOptions, PROGRAM, usage, type Options } from './options';
import { inWorkspace, print, STDERR, STDOUT, write, writeOutput } from './system';

/** The package's version, which the bundler fills in. */
declare const RELEASE: string;

function environmentVersion(): LuaVersion {
  const given = process.env.PERILUNE_STD || DEFAULT_VERSION;
  const version = LUA_VERSIONS.find((known) => known === given);
  if (version !== undefined) return version;
  throw new Failure(`PERILUNE_STD is '${toBytes(given)}', but must be one of ${LUA_VERSIONS.join(', ')}`);
}

function report(failure: Failure, annotates: boolean): void {
  process.exitCode = 1;
  // The runner obeys any line that looks like a command, and a message can quote several lines of a script.
  const message = annotates ? failure.message.replace(/[\r\n]+/g, ' ').replaceAll('##[', '## [') : failure.message;
  if (annotates)
    write(
      STDOUT,
      githubAnnotation('luac', { message: failure.message, file: inWorkspace(failure.file), line: failure.line }),
    );
  write(
    STDERR,
    `${PROGRAM}: ${message}\n${failure instanceof UsageFailure ? usage(commandArguments()) : ''}`,
    'stderr',
  );
}

/** The result of `action`, or the failure that stopped it. */
function outcome<Result>(action: () => Result): Result | Failure {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

/** Loads the inputs in order. Reports the first that fails, or with annotations all of them. */
function loadAll(opened: (Input | Failure)[], version: LuaVersion, annotates: boolean): Proto[] | undefined {
  const chunks: Proto[] = [];
  for (const input of opened) {
    const loaded = input instanceof Failure ? input : outcome(() => loadInput(input, version));
    if (!(loaded instanceof Failure)) {
      chunks.push(loaded);
      continue;
    }
    report(loaded, annotates);
    if (!annotates) break;
  }
  return chunks.length === opened.length ? chunks : undefined;
}

async function list(main: Proto, inputs: Input[], options: Options): Promise<void> {
  const texts = options.showsSource ? inputs.filter(({ kind }) => kind === 'text') : [];
  const sources = new Map(texts.map(({ chunkName, bytes }) => [chunkName, bytes.split(/\r\n?|\n\r?/)]));
  if (options.json) print(jsonListing(main, sources));
  else print(textListing(main, { full: options.listing > 1, sources, palette: await choosePalette(options.color) }));
}

async function run(): Promise<void> {
  const options = await parseOptions(commandArguments());
  if (options.help !== undefined) return write(STDOUT, options.help);
  if (options.showsVersion) write(STDOUT, `Lua ${options.std ?? environmentVersion()}  Perilune ${RELEASE}\n`);
  if (options.onlyVersion) return;
  if (options.inputs.length === 0) throw new UsageFailure('no input files given');

  const opened = options.inputs.map((file) => outcome(() => openInput(file)));
  const inputs = opened.filter((input): input is Input => !(input instanceof Failure));
  const version = options.std ?? versionOfInputs(inputs) ?? environmentVersion();
  const chunks = loadAll(opened, version, options.annotates);
  if (chunks === undefined) return;

  const main = combine(chunks, version);
  if (options.listing > 0) await list(main, inputs, options);
  if (!options.dumps) return;
  const bytes = dump(chunks.length > 1 && version < '5.4' ? withoutLines(main) : main, options.strips);
  if (options.output === undefined) write(STDOUT, bytes);
  else writeOutput(options.output, bytes);
}

run().catch((error: Error) => {
  const cause = error instanceof RangeError ? 'not enough memory' : toBytes(error.message);
  outcome(() => report(error instanceof Failure ? error : new Failure(cause), false));
});
