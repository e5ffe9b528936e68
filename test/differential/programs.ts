// Whole programs: variables, objects and functions; a loop that gets hot, with surprises in its later rounds; and
// a report of everything. `emit`, `observe`, `pause`, `attempt` and `drive` come from driver.lua.
import { Version } from '../support/commands';
import { dots, hasIntegers } from './dialect';
import { anyKind, literal, place } from './expressions';
import { Random } from './random';
import { Kind, Scope, Variable, block, nested } from './scope';
import { functionDefinition, recordLiteral, statements } from './statements';
import { surprise } from './surprises';

// In 5.1 no yield may cross a metamethod.
const prelude = (version: Version) =>
  `local emit, pause, floor, insert = emit, pause, math.floor, table.insert
local ticks, spare, problem, module, sparse = 0, nil, nil, {}, {}
local Base = { n = 1, m = 2, x = 0.5, y = 2.0, s = "base" }; Base.__index = Base
function Base:get() return self.n end
function Base:add(d) self.n = (self.n + d) % 1009; return self.m end
function Base:scaled(k) return self.x * k end
local Derived = setmetatable({ m = 3 }, Base); Derived.__index = Derived
function Derived:get() return Base.get(self) + 1 end
local function tick(result) return function() ticks = ticks + 1; return ${version === '5.1' ? 'result' : 'pause(result)'} end end
local Dynamic = { __index = function(_, k) return tick(Base[k])() end, __newindex = function(t, k, v) rawset(t, k, tick(v)()) end }
local Boxed = { __lt = tick(true), __le = tick(false), __concat = tick("joined"), __div = tick(0.5), __tostring = tick("boxed") }
for event in ("add sub mul mod idiv pow unm band bor bxor shl shr bnot len"):gmatch("%a+") do Boxed["__" .. event] = tick(2) end
local boxed, closable, handler = setmetatable({}, Boxed), setmetatable({}, { __close = tick() }), tick("handled")
local function range(n) return function(_, i) if i < n then return i + 1 end end, nil, 0 end
local function generate(n) return coroutine.wrap(function() for i = 1, n do coroutine.yield(i) end end) end`.split(
    '\n',
  );

const kinds: Kind[] = ['integer', 'float', 'string'];

function topScope(seed: number, version: Version): Scope {
  const random = new Random(seed);
  const amount = () => random.pick([0, 1, 3]);
  const wildness = random.pick([0, hasIntegers(version) ? 0 : 0.1, 0.05, 0.3]);
  const taste = { records: amount(), lists: amount(), calls: amount(), strings: amount(), bits: amount(), wildness };
  let names = 0;
  // Names in capitals are globals. They carry the seed, as programs may share the global table.
  const newName = (prefix: string) => `${prefix}${++names}${/^[A-Z]/.test(prefix) ? `_${seed}` : ''}`;
  return { random, version, taste, newName, variables: [], functions: [], records: [], variadic: false, exits: [] };
}

/** Declares a variable. Those with the prefixes k and K are settings, which only a surprise changes. */
function declare(scope: Scope, prefix: 'v' | 'G' | 'k' | 'K', kind: Kind): string {
  const name = scope.newName(prefix);
  scope.variables.push({ name, kind, writable: prefix === 'v' || prefix === 'G' });
  return `${prefix === 'v' || prefix === 'k' ? 'local ' : ''}${name} = ${literal(scope, kind)}`;
}

function declarations(scope: Scope): string[] {
  const { random } = scope;
  const newRecord = () => recordLiteral(scope, (kind) => literal(scope, kind));
  const sequence = (make: () => string) => `{ ${random.several(3, 6, make).join(', ')} }`;
  scope.records.push('first', 'second');
  return [
    ...kinds.map((kind) => declare(scope, 'v', kind)),
    ...random.several(0, 3, () => declare(scope, random.pick(['v', 'G'] as const), anyKind(scope))),
    ...random.several(1, 3, () => declare(scope, random.pick(['k', 'K'] as const), random.pick(kinds.slice(0, 2)))),
    `local first, second = ${newRecord()}, ${newRecord()}`,
    `local objects = ${sequence(() => (random.chance(0.3) ? 'first' : newRecord()))}`,
    `local integers = ${sequence(() => literal(scope, 'integer'))}`,
    `local floats = ${sequence(() => literal(scope, 'float'))}`,
    ...random
      .several(0, 2 * scope.taste.calls, () =>
        functionDefinition(scope, 1, random.pick(['local', 'local', 'global', 'field'] as const)),
      )
      .flat(),
  ];
}

const report = (variables: Variable[]) => `emit(${variables.map(({ name }) => name).join(', ')})`;

/** The body of the function that holds the hot loop. `round` counts on through repeated calls. */
function hotLoop(outer: Scope, rounds: number, total: number, ownLibraries: boolean): string[] {
  const { random } = outer;
  const scope = nested(outer, [], { variadic: true });
  const locals = random.several(2, 5, () => declare(scope, 'v', anyKind(scope)));
  const guarded = random.chance(0.25);
  const inner = nested(
    scope,
    [
      { name: 'round', kind: 'integer' },
      { name: 'round', kind: 'integer' },
    ],
    { variadic: !guarded },
  );

  const surprises = random.several(0, 4, () => {
    const when = random.between(Math.floor(total * 0.6), total - 5);
    const action = surprise(inner, ownLibraries);
    // In a function of its own, a surprise strikes while the loop's code stays on its usual path.
    if (random.chance(0.5) || action.includes('...')) return `if round == ${when} then ${action} end`;
    return `pcall(function() if round == ${when} then ${action} end end)`;
  });
  const body = [...statements(inner, 2, 4), ...surprises, ...statements(inner, 2, 4)];
  if (random.chance(0.5))
    body.push(`if round % ${random.pick([1, 7, 50])} == 0 then emit(${place(inner, anyKind(inner))}) end`);
  if (random.chance(0.6)) body.push(`observe(${random.several(2, 4, () => place(inner, anyKind(inner))).join(', ')})`);
  if (random.chance(0.5)) body.push(`if round % 64 == 0 then ${report(inner.variables)} end`);
  return [
    ...locals,
    ...block(`for round = start + 1, start + ${rounds} do`, guarded ? block('attempt(function()', body, 'end)') : body),
    report(scope.variables),
  ];
}

export function generateProgram(seed: number, version: Version): string {
  const scope = topScope(seed, version);
  const { random } = scope;
  const ownLibraries = random.chance(0.3);
  const calls = random.pick([1, 1, 3, 20]);
  const rounds = Math.ceil(random.between(300, 900) / calls);
  const runner = random.pick(['attempt', 'attempt', 'drive']);
  return [
    ...(ownLibraries ? ['-- own libraries'] : []),
    ...prelude(version),
    ...declarations(scope),
    ...block(`local function main(start, ${dots(version)})`, hotLoop(scope, rounds, rounds * calls, ownLibraries)),
    `for call = 0, ${calls - 1} do ${runner}(main, call * ${rounds}, call, 7) end`,
    report(scope.variables),
    'emit(ticks, spare, problem, first, second, objects, integers, floats, sparse)',
  ].join('\n');
}
