import type { Session } from '../session';
import type { StandardInput } from '../standard-input';
import { choosePalette } from './palette';
import { runPlainRepl } from './plain';
import { TerminalRepl } from './terminal';

/** Reads, runs and prints until the input ends. */
export async function runRepl(session: Session, stdin: StandardInput): Promise<void> {
  const { programName, streams } = session;
  session.programName = undefined;
  const canEdit = stdin.isTerminal() && streams.stdout.file.isTerminal() && process.env.TERM !== 'dumb';
  if (canEdit) await new TerminalRepl(session, stdin, await choosePalette()).run();
  else runPlainRepl(session);
  session.say('');
  session.programName = programName;
}
