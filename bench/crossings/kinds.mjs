// The kinds of crossing. Each has how many to make, and a function that prepares an engine and gives a round: that
// makes so many crossings, and gives how many of them came out right.
//
// An engine has, in the way that is usual for it:
//   run(source), runAsync(source)   the first result of a chunk
//   callable(source)                the function that a chunk returns, as one of JavaScript's
//   dataCallable(source)            the same, with a table that it returns copied as plain data
//   resumable(source)               a function that resumes a coroutine of the chunk, and gives what it yields
//   get(name), set(name, value)     a global; plain data is copied into tables
//   field(table, key), invoke(f)    a field of a table, and the result of a function, that Lua has given
//   setInstance(name, object)       makes a Point a global
//   fresh()                         makes and closes another state

export class Point {
  x = 1;
  shifted(distance) {
    return this.x + distance;
  }
}

const LIST = Array.from({ length: 1000 }, (_, id) => ({ id, name: 'bolt' }));

const fromHost = (prepare) => (engine) => {
  const isRight = prepare(engine);
  return (count) => {
    let right = 0;
    for (let i = 1; i <= count; i++) if (isRight(i)) right++;
    return right;
  };
};

const loop = (condition, count) => `local n = 0 for i = 1, ${count} do if ${condition} then n = n + 1 end end return n`;

const fromLua = (condition, prepare) => (engine) => {
  prepare(engine);
  return (count) => engine.run(loop(condition, count));
};

const echoing = (text) =>
  fromHost((engine) => {
    const echo = engine.callable('return function(text) return text end');
    return () => echo(text) === text;
  });

const RECORD = 'return function(i) return { id = i, name = "bolt" } end';

export const kinds = {
  'Lua function, numbers': [
    1e6,
    fromHost((engine) => {
      const add = engine.callable('return function(a, b) return a + b end');
      return (i) => add(i, 0.5) === i + 0.5;
    }),
  ],
  'Lua function, ASCII': [1e6, echoing('a short line of text')],
  'Lua function, UTF-8': [1e6, echoing('olá, 月亮 🌙')],
  'Lua function, 10 KB of ASCII': [2e4, echoing('ten bytes '.repeat(1000))],
  'Lua function, 10 KB of UTF-8': [2e4, echoing('olá, 月 '.repeat(1000))],
  'small table out, as a handle': [
    1e6,
    fromHost((engine) => {
      const make = engine.callable(RECORD);
      return (i) => engine.field(make(i), 'id') === i;
    }),
  ],
  'small table out, as data': [
    1e6,
    fromHost((engine) => {
      const make = engine.dataCallable(RECORD);
      return (i) => make(i).id === i;
    }),
  ],
  '1,000 records out': [
    1000,
    fromHost((engine) => {
      const source =
        'local t = {} for i = 1, 1000 do t[i] = { id = i, name = "bolt" } end return function() return t end';
      const list = engine.dataCallable(source);
      return () => list()[999].id === 1000;
    }),
  ],
  'small object in': [
    1e6,
    fromHost((engine) => {
      const read = engine.callable('return function(t) return t.id end');
      return (i) => read({ id: i, name: 'bolt' }) === i;
    }),
  ],
  '1,000 records in': [
    1000,
    fromHost((engine) => {
      const read = engine.callable('return function(t) return t[#t].id end');
      return () => read(LIST) === 999;
    }),
  ],
  'global set and read': [1e6, fromHost((engine) => (i) => (engine.set('level', i), engine.get('level') === i))],
  'host function, numbers': [1e6, fromLua('add(i, 1) == i + 1', (engine) => engine.set('add', (a, b) => a + b))],
  'host function, strings': [1e6, fromLua('echo "bolt" == "bolt"', (engine) => engine.set('echo', (text) => text))],
  'host function, a table': [
    1e6,
    fromLua('idOf { id = i } == i', (engine) => engine.set('idOf', (table) => engine.field(table, 'id'))),
  ],
  'host function, a callback': [
    1e6,
    fromLua('through(function() return i end) == i', (engine) => engine.set('through', (f) => engine.invoke(f))),
  ],
  'host function, a promise': [
    1e5,
    (engine) => {
      engine.set('later', async (value) => value);
      return (count) => engine.runAsync(loop(`later(i)${engine.awaiting ?? ''} == i`, count));
    },
  ],
  'method of a class': [
    1e6,
    fromLua('point:shifted(i) == i + 1', (engine) => engine.setInstance('point', new Point())),
  ],
  'property of a class': [1e6, fromLua('point.x == 1', (engine) => engine.setInstance('point', new Point()))],
  'coroutine resumed': [
    1e6,
    fromHost((engine) => {
      const resume = engine.resumable('while true do coroutine.yield(7) end');
      return () => resume() === 7;
    }),
  ],
  'error to the host': [
    1e5,
    fromHost((engine) => {
      const fail = engine.callable('return function() error "no" end');
      return () => {
        try {
          return void fail();
        } catch (error) {
          return /: no/.test(error.message);
        }
      };
    }),
  ],
  'error to Lua': [
    1e5,
    fromLua('not pcall(fail)', (engine) =>
      engine.set('fail', () => {
        throw new Error('no');
      }),
    ),
  ],
  'small chunk run': [1e5, fromHost((engine) => (i) => engine.run(`return ${i} + 1`) === i + 1)],
  'state made and closed': [2000, fromHost((engine) => () => (engine.fresh(), true))],
};
