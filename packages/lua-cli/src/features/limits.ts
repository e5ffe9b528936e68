/** `--timeout` and `--max-memory`. */
import { checkOften, Exit, Halt, limitMemory } from '@perilune/vm/internal';
import { setAlarm } from '../alarm';
import { Failure } from '../failure';
import type { Feature } from '../feature';
import type { Session } from '../session';

/** As the `timeout` command has it. */
const TIMEOUT_STATUS = 124;
const UNITS = ['', 'k', 'm', 'g'];

function parseSeconds(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)$/.test(text) && Number(text) > 0) return Number(text);
  throw new Failure(`'--timeout' is '${text}', but must be a number of seconds above zero`);
}

function parseSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)(?:([kmg])i?)?b?$/.exec(text.toLowerCase()) ?? [];
  if (Number(amount) > 0) return Number(amount) * 1024 ** UNITS.indexOf(unit ?? '');
  throw new Failure(`'--max-memory' is '${text}', but must be a size such as 512K, 64M or 1G`);
}

function limitTime(session: Session, seconds: number): void {
  const deadline = (session.calls.deadline = Date.now() + seconds * 1000);
  const message = `timed out after ${seconds} s`;
  const alarm = setAlarm(deadline, `${session.programName}: ${message}, and had to be killed\n`, () => {
    session.complain(message);
    session.exit(TIMEOUT_STATUS);
  });
  checkOften(session.vm);
  session.monitors.push(() => {
    if (Date.now() < deadline) return;
    alarm.acknowledge();
    throw new Halt(message, new Exit(TIMEOUT_STATUS));
  });
  // Writing reports may take as long as it needs.
  session.exitListeners.unshift(alarm.cancel);
}

export const limits: Feature = {
  options: {
    timeout: { value: 'SECONDS', describe: `stop after this long, with a traceback and status ${TIMEOUT_STATUS}` },
    'max-memory': { value: 'SIZE', describe: 'raise "not enough memory" beyond this size, such as 64M' },
  },

  attach(session, given) {
    const size = given.last('max-memory');
    if (size !== undefined) limitMemory(session.vm, parseSize(size));
    const seconds = given.last('timeout');
    if (seconds !== undefined) limitTime(session, parseSeconds(seconds));
  },
};
