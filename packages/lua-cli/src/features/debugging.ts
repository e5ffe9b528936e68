/** The options of the debugger. The command itself starts the adapter, which needs no state. */
import { fromBytes } from '@perilune/vm/node';
import { Debuggee } from '../debuggee/index';
import type { Feature } from '../feature';

export const debugging: Feature = {
  options: {
    dap: {
      describe: 'be a debug adapter, on standard input and output or on a local port',
      value: 'PORT',
      implied: '',
    },
    debuggee: { describe: 'run under the adapter that listens there; --dap gives this', value: 'SOCKET' },
  },

  attach(session, given) {
    const address = given.last('debuggee');
    if (address !== undefined) new Debuggee(session, fromBytes(address));
  },
};
