/** `--github-annotations`: an uncaught error as a note on the line at fault. */
import { githubAnnotation } from '@perilune/luac/annotation';
import { shortSource } from '@perilune/vm/bytecode';
import { fromBytes, toBytes } from '@perilune/vm/node';
import type { Feature } from '../feature';
import { projectPath } from '../reports/sources';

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

export const annotations: Feature = {
  options: { [OPTION]: { describe: 'report an uncaught error as a GitHub Actions annotation too' } },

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
    session.errorListeners.push((message) => {
      // A command counts only at the start of a line, and the script may have left one unfinished.
      session.streams.stdout.post(`\n${githubAnnotation('lua', { message, ...placeOf(message) })}`);
    });
  },
};
