import type { Host } from '../../host/host';
import { allResults } from '../../runtime/calls/tasks';
import { loadChunk } from '../../runtime/control/loading';
import { protectedCall } from '../../runtime/control/protect';
import { toDisplayString } from '../../runtime/operators/tostring';
import type { Task } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import { streamsOf } from '../io/streams';

/** `debug.debug`: runs lines from standard input until `cont`. */
export function* prompt(vm: Machine, host: Host): Task {
  const { stdin, stderr } = streamsOf(vm, host);
  for (;;) {
    stderr.post('lua_debug> ');
    const line = stdin.readLine(true);
    if (line === undefined || line === 'cont\n') return vm.none();
    const loaded = loadChunk(vm, line, '=(debug command)', 'bt', vm.globals);
    const [succeeded, error] =
      typeof loaded === 'string' ? [false, loaded] : yield* allResults(vm, protectedCall(vm, loaded, []));
    if (!succeeded) stderr.post(`${yield toDisplayString(vm, error)}\n`);
  }
}
