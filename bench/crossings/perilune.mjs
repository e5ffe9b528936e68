import { Lua } from '@perilune/vm';
import { Point } from './kinds.mjs';

export function open() {
  const lua = new Lua();
  const { globals } = lua;
  const run = (source) => lua.run(source)[0];
  return {
    run,
    runAsync: async (source) => (await lua.runAsync(source))[0],
    callable(source) {
      const body = run(source);
      return (...args) => body.call(...args)[0];
    },
    dataCallable(source) {
      const body = run(source);
      return (...args) => lua.callData(body, args)[0];
    },
    resumable(source) {
      const coroutine = lua.coroutine(lua.load(source));
      return () => coroutine.resume().values[0];
    },
    get: (name) => globals.get(name),
    set: (name, value) => globals.set(name, value),
    field: (table, key) => table.get(key),
    invoke: (body) => body.call()[0],
    setInstance: (name, point) =>
      lua.expose(Point, { methods: ['shifted'], properties: ['x'] }).globals.set(name, point),
    fresh: () => new Lua().close(),
  };
}
