// wasmoon has no handles to tables: it always copies them. It copies objects too while its proxies are off.
export async function open(load) {
  const { LuaFactory, LuaEngine, decorateProxy } = load('wasmoon');
  const binary = await new LuaFactory().getLuaModule();
  let engine = new LuaEngine(binary, { enableProxy: false });
  const run = (source) => engine.doStringSync(source);
  return {
    run(source) {
      const result = run(source);
      // Each result is left on the stack, which would overflow.
      engine.global.setTop(1);
      return result;
    },
    runAsync: (source) => engine.doString(source),
    awaiting: ':await()',
    callable: run,
    dataCallable: run,
    resumable(source) {
      const thread = engine.global.newThread();
      thread.loadString(source);
      return () => {
        const { resultCount } = thread.resume(0);
        const value = thread.getValue(-1);
        thread.pop(resultCount);
        return value;
      };
    },
    get: (name) => engine.global.get(name),
    set: (name, value) => engine.global.set(name, value),
    field: (table, key) => table[key],
    invoke: (body) => body(),
    setInstance(name, point) {
      engine = new LuaEngine(binary, { enableProxy: true });
      engine.global.set(name, decorateProxy(point));
    },
    fresh: () => new LuaEngine(binary).global.close(),
  };
}
