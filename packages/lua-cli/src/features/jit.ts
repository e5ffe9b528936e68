/** The options that steer the JIT and make it explain itself. */
import { Failure } from '../failure';
import type { Feature } from '../feature';
import { writeMessage } from '../messages';

const MODES = ['off', 'on', 'always'] as const;
const SETTINGS = [...MODES, 'stress', 'portable'] as const;

export const jit: Feature = {
  options: {
    jit: { value: 'MODE', choices: MODES, describe: 'when to compile to JavaScript (default: PERILUNE_JIT, or on)' },
    'jit-log': { describe: 'say on standard error what is compiled, and why compiled code is left' },
    'jit-dump': { describe: 'write the generated JavaScript to standard error' },
    'jit-stress': { describe: "take the VM's rare paths at every chance, to test it" },
    'jit-portable': { describe: 'compile almost at once, to code that the cache keeps, to test that' },
  },

  prepare(plan, given) {
    const chosen =
      given.last('jit') ??
      (given.has('jit-stress') || given.has('jit-portable') ? 'on' : process.env.PERILUNE_JIT || 'on');
    const setting = SETTINGS.find((known) => known === chosen);
    if (setting === undefined) throw new Failure(`PERILUNE_JIT must be one of ${SETTINGS.join(', ')}`);
    const { stderr } = plan.host;
    const show = (text: string): void => writeMessage(stderr, `${text}\n`);
    plan.jit = {
      mode: setting === 'stress' || setting === 'portable' ? 'on' : setting,
      portable: setting === 'portable' || given.has('jit-portable'),
      stress: setting === 'stress' || given.has('jit-stress'),
      log: given.has('jit-log') ? show : undefined,
      dump: given.has('jit-dump') ? show : undefined,
    };
  },
};
