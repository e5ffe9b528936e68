// Statements that break an assumption which compiled code may have made by the time that they run.
import { hasIntegers, hasVarargTables } from './dialect';
import { anyKind, element, field, list, numberKind, place, record } from './expressions';
import { floatLiteral, integerLiteral, notANumber } from './literals';
import { Scope } from './scope';

/** A value that is not nil, of any type. `boxed` has every operator. */
function oddValue({ random, version }: Scope): string {
  return random.weighted(
    [5, () => integerLiteral(random, 0.8, version)],
    [5, () => floatLiteral(random, 0.4)],
    [1, () => notANumber],
    [1.5, () => random.pick(['"3"', '"2.5"', '"0x10"'])],
    [1.5, () => 'boxed'],
    [0.5, () => random.pick(['true', 'false', '"text"'])],
  );
}

function changeVariable(scope: Scope): string {
  const { random } = scope;
  const kind = numberKind(scope);
  const target = place(scope, kind, true);
  const setting = random.pick(scope.variables.filter(({ name }) => /^[kK]/.test(name))).name;
  return random.weighted(
    [5, () => `${target} = ${oddValue(scope)}`],
    [
      1,
      () =>
        `${target} = ${target} ${random.pick(['+ 0.0', '* 0x100000001', hasIntegers(scope.version) ? '// 1' : '* -1', '* 0'])}`,
    ],
    [0.3, () => `${place(scope, anyKind(scope), true)} = nil`],
    [2, () => `${setting} = ${oddValue(scope)}`],
    [
      1,
      () =>
        `debug.setupvalue(function() return ${setting.startsWith('k') ? setting : 'spare'} end, 1, ${oddValue(scope)})`,
    ],
    [2, () => `${element(scope, kind)} = ${oddValue(scope)}`],
    [0.5, () => `${list(kind)}${random.pick(['.name', '[0]', '[-1]', '[0.5]'])} = 1`],
  );
}

function changeObject(scope: Scope): string {
  const { random } = scope;
  const [object, name] = [record(scope), field(scope, numberKind(scope))];
  const [method, owner] = [random.pick(['get', 'add', 'scaled']), random.pick(['Base', 'Derived', object])];
  const value = oddValue(scope);
  return random.pick([
    `rawset(${object}, "${name}", ${value})`,
    `${object}.${name} = nil`,
    `${object}.${scope.newName('added')} = ${value}`,
    `for key = 1, 100 do ${object}["key" .. key] = key end`,
    `${random.pick(['Base', 'Derived'])}.${random.pick(['m', 'absent'])} = ${value}`,
    `${owner}.${method} = function() return ${value} end`,
    `Derived.${method} = nil`,
    `setmetatable(${object}, ${random.pick(['Base', 'Derived', 'Dynamic'])})`,
    `Derived.__index = ${random.pick(['Base', 'Dynamic.__index'])}`,
    `${random.pick(['Base', 'Derived'])}.__newindex = Dynamic.__newindex`,
    `Base.__eq = function() ticks = ticks + 1; return ticks % 2 == 0 end`,
    `setmetatable(sparse, { __index = function() return ${value} end })`,
    `setmetatable(${list(numberKind(scope))}, { __len = function() return 2 end })`,
    `${object} = setmetatable({}, { __index = ${object} })`,
  ]);
}

function changeFunction(scope: Scope, ownLibraries: boolean): string {
  const { random } = scope;
  const value = oddValue(scope);
  const replacement = random.pick([
    `function() return ${value} end`,
    `function(a, ...) ticks = ticks + 1; return a, ... end`,
    `setmetatable({}, { __call = function(_, a, b) return b or a end })`,
  ]);
  const intrinsics = ['math.abs', 'math.floor', 'math.max', 'math.sqrt', 'string.byte', 'tonumber', 'rawlen', 'assert'];
  const targets = [...scope.functions.map(({ name }) => name), 'floor', ...(ownLibraries ? intrinsics : [])];
  return `${random.pick(targets)} = ${replacement}`;
}

/** Gives a function an environment in which one global differs. */
function changeEnvironment(scope: Scope): string {
  const { random, variables, functions } = scope;
  const owner = random.pick(['1', ...functions.map(({ name }) => name)]);
  const name = random.pick(['unused', ...variables.map(({ name }) => name).filter((name) => /^[GK]/.test(name))]);
  return `setfenv(${owner}, setmetatable({ ${name} = ${oddValue(scope)} }, { __index = getfenv(1) }))`;
}

/** `ownLibraries` says that the program has its own copy of the globals, and may replace library functions. */
export function surprise(scope: Scope, ownLibraries: boolean): string {
  return scope.random.weighted(
    [6, () => changeVariable(scope)],
    [1 + scope.taste.records, () => changeObject(scope)],
    [1 + scope.taste.calls / 2, () => changeFunction(scope, ownLibraries)],
    [scope.version === '5.1' ? 1.5 : 0, () => changeEnvironment(scope)],
    [
      hasVarargTables(scope.version) && scope.variadic ? 1 : 0,
      () => scope.random.pick([`rest[1] = ${oddValue(scope)}`, 'rest.n = 1']),
    ],
    [0.3, () => 'collectgarbage()'],
    [0.3, () => 'emit(debug.getinfo(1, "l").currentline, debug.getlocal(1, 1))'],
  );
}
