/** `--github-annotations`: an uncaught error, or a failing spec of busted's, as a note on the line at fault. */
import { githubAnnotation } from '@perilune/luac/annotation';
import { shortSource } from '@perilune/vm/bytecode';
import { call, loadChunk, native } from '@perilune/vm/internal';
import { fromBytes, toBytes } from '@perilune/vm/node';
import type { Feature } from '../feature';
import { writeMessage } from '../messages';
import { projectPath } from '../reports/sources';
import type { Session } from '../session';

const OPTION = 'github-annotations';

/** The project's files that have been read, by what messages call them. A long path is cut short there. */
const files = new Map<string, string>();

/** The first position, in a message or its traceback, that is in one of the project's files. */
function placeOf(message: string): { file?: string; line?: number } {
  for (const text of message.split('\n')) {
    const [, name, line] = /^\t?(.+?):(\d+):/.exec(text) ?? [];
    if (files.has(name)) return { file: files.get(name), line: Number(line) };
  }
  return {};
}

/** The notes wait for the end, and go to standard error, so that busted's own report stays whole. */
function annotateSpecs(session: Session): void {
  const { vm } = session;
  let notes = '';
  const report = native(vm, (name, message, whereabouts) => {
    notes += githubAnnotation(`${name}`, { message: `${message}`, ...placeOf(`${message}\n${whereabouts}`) });
    return undefined;
  });
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- The bundler gives a Lua file as its text.
  const listener = loadChunk(vm, require('../reports/busted.lua'), '=annotations', 't', vm.globals);
  session.run(() => call(vm, listener, report));
  session.exitListeners.push(() => void (notes !== '' && writeMessage(session.host.stderr, `\n${notes}`)));
}

export const annotations: Feature = {
  options: { [OPTION]: { describe: 'report an uncaught error or a failing spec as a GitHub Actions annotation too' } },

  prepare(plan, given) {
    if (!given.has(OPTION)) return;
    // GitHub wants paths from the top of the repository, wherever the step runs.
    const workspace = process.env.GITHUB_WORKSPACE || process.cwd();
    const { host } = plan;
    plan.host = {
      ...host,
      open(path, mode) {
        const file = mode === 'r' ? projectPath(workspace, fromBytes(path)) : undefined;
        if (file !== undefined) files.set(shortSource(`@${path}`), toBytes(file));
        return host.open(path, mode);
      },
    };
  },

  attach(session, given) {
    if (!given.has(OPTION)) return;
    annotateSpecs(session);
    session.errorListeners.push((message) => {
      // A command counts only at the start of a line, and the script may have left one unfinished.
      session.streams.stdout.post(`\n${githubAnnotation('lua', { message, ...placeOf(message) })}`);
    });
  },
};
