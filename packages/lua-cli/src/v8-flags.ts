/**
 * Flags that tune V8 for Lua. They are set before the command is compiled, both when its code cache is recorded and
 * when it is used, since a cache holds only for the flags that it was made with. Having any costs some start-up time:
 * `node:v8` must be loaded, and Node's own modules lose their caches.
 */
const FLAGS: readonly string[] = [];

export function setV8Flags(load: NodeJS.Require): void {
  if (FLAGS.length > 0) (load('node:v8') as typeof import('node:v8')).setFlagsFromString(FLAGS.join(' '));
}
