import { LUA_VERSIONS, type LuaVersion } from '@perilune/vm/bytecode';
import { Failure, UsageFailure } from './failure';

export const PROGRAM = 'luac';
const DEFAULT_OUTPUT = 'luac.out';

const USAGE = `usage: ${PROGRAM} [options] [filenames]
Available options are:
  -l       list (use -l -l for full listing)
  -o name  output to file 'name' (default is "${DEFAULT_OUTPUT}")
  -p       parse only
  -s       strip debug information
  -v       show version information
  --       stop handling options
  -        stop handling options and process stdin
`;

const USAGE_51 = `usage: ${PROGRAM} [options] [filenames].
Available options are:
  -        process stdin
  -l       list
  -o name  output to file 'name' (default is "${DEFAULT_OUTPUT}")
  -p       parse only
  -s       strip debug information
  -v       show version information
  --       stop handling options
`;

/** Whether the command is to be that of 5.1. It must be known before the options are read, which may fail. */
function asksFor51(args: readonly string[]): boolean {
  const named = args.flatMap((arg, i) => (arg === '--std' ? args[i + 1] : (/^--std=(.*)/.exec(arg)?.[1] ?? [])));
  return (named.at(-1) ?? process.env.PERILUNE_STD) === '5.1';
}

export function usage(args: readonly string[]): string {
  return asksFor51(args) ? USAGE_51 : USAGE;
}

const COLOR_CHOICES = ['auto', 'always', 'never'] as const;

/** Perilune's own options, as yargs takes them. */
const LONG_OPTIONS = {
  std: {
    type: 'string',
    choices: LUA_VERSIONS,
    requiresArg: true,
    describe: 'Lua version (default: PERILUNE_STD, or 5.4)',
  },
  source: { type: 'boolean', describe: 'list with source lines among the instructions' },
  json: { type: 'boolean', describe: 'list as JSON' },
  color: { type: 'string', choices: COLOR_CHOICES, describe: 'when to colour the listing (default: auto)' },
  'github-annotations': { type: 'boolean', describe: 'report every failing input as a GitHub Actions annotation' },
  version: { type: 'boolean', describe: 'the same as -v' },
  help: { type: 'boolean', describe: 'show this help' },
} as const;

export interface Options {
  /** `undefined` stands for standard input. */
  inputs: (string | undefined)[];
  /** `undefined` stands for standard output. */
  output: string | undefined;
  dumps: boolean;
  strips: boolean;
  /** 0 for no listing, 1 for instructions, more for the tables as well. */
  listing: number;
  showsSource: boolean;
  json: boolean;
  color: (typeof COLOR_CHOICES)[number];
  annotates: boolean;
  /** The version that `--std` demands. */
  std: LuaVersion | undefined;
  showsVersion: boolean;
  /** Whether there is nothing to do but that. */
  onlyVersion: boolean;
  /** The text that `--help` asks for. */
  help: string | undefined;
}

/** Reads the arguments as the reference does: options stop at the first file name. */
export async function parseOptions(args: readonly string[]): Promise<Options> {
  const options: Options = {
    inputs: [],
    output: DEFAULT_OUTPUT,
    dumps: true,
    strips: false,
    listing: 0,
    showsSource: false,
    json: false,
    color: 'auto',
    annotates: false,
    std: undefined,
    showsVersion: false,
    onlyVersion: false,
    help: undefined,
  };
  const rest = [...args];
  const long: string[] = [];
  let hasWork = false;
  while (rest.length > 0 && rest[0].startsWith('-') && rest[0] !== '-') {
    const option = rest.shift()!;
    if (option === '--') break;
    if (option === '-v') options.showsVersion = true;
    else if (option.startsWith('--')) long.push(longOption(option, rest));
    else {
      applyShortOption(options, option, rest, asksFor51(args));
      hasWork = true;
    }
  }
  if (long.length > 0) await applyLongOptions(options, long);

  options.onlyVersion = options.showsVersion && !hasWork && options.listing === 0 && rest.length === 0;
  if (rest.length === 0 && (options.listing > 0 || !options.dumps)) {
    options.dumps = false;
    rest.push(DEFAULT_OUTPUT);
  }
  options.inputs = rest.map((name) => (name === '-' ? undefined : name));
  return options;
}

function applyShortOption(options: Options, option: string, rest: string[], takesAnyOutput: boolean): void {
  if (option === '-l') options.listing++;
  else if (option === '-p') options.dumps = false;
  else if (option === '-s') options.strips = true;
  else if (option === '-o') {
    const name = rest.shift();
    if (!name || (name.startsWith('-') && name !== '-' && !takesAnyOutput))
      throw new UsageFailure("'-o' needs argument");
    options.output = name === '-' ? undefined : name;
  } else throw new UsageFailure(`unrecognized option '${option}'`);
}

/** A long option as one argument, with its value if it has one. */
function longOption(option: string, rest: string[]): string {
  if (!Object.hasOwn(LONG_OPTIONS, option.slice(2).split('=')[0])) {
    throw new UsageFailure(`unrecognized option '${option}'`);
  }
  if (option === '--std' && rest.length > 0) return `--std=${rest.shift()}`;
  return option === '--color' ? '--color=always' : option;
}

async function applyLongOptions(options: Options, args: string[]): Promise<void> {
  const { default: yargs } = await import('yargs/yargs');
  const parser = yargs(args)
    .locale('en')
    .help(false)
    .version(false)
    .usage('')
    .options(LONG_OPTIONS)
    .updateStrings({ 'Options:': "Perilune's own options are:" })
    .parserConfiguration({ 'duplicate-arguments-array': false })
    .wrap(100)
    .fail((message) => {
      throw new Failure(message.replace(/\s*\n\s*/g, ' '));
    });
  const given = parser.parseSync();
  options.std = given.std;
  options.showsSource = given.source ?? false;
  options.json = given.json ?? false;
  options.color = given.color ?? 'auto';
  options.annotates = given.githubAnnotations ?? false;
  options.showsVersion ||= given.version ?? false;
  if (options.showsSource || options.json) options.listing ||= 1;
  if (given.help) options.help = `${USAGE}\n${(await parser.getHelp()).trim()}\n`;
}
