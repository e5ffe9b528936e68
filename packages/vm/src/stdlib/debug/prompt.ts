import type { Host } from '../../host/host';
import { loadChunk } from '../../runtime/chunks';
import type { Task } from '../../runtime/frames';
import type { Machine } from '../../runtime/machine';
import { protectedCall } from '../../runtime/protect';
import { allResults } from '../../runtime/tasks';
import { toDisplayString } from '../../runtime/tostring';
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
