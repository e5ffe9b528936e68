// Statements. Every loop is bounded, sequences never get holes, and nothing depends on the order of `pairs`.
import { dots, hasAttributes, hasGoto, hasIntegers, isWhole } from './dialect';
import { anyKind, arithmetic, call, condition, element, expression, field, index } from './expressions';
import { list, numberKind, place, printable, record } from './expressions';
import { Kind, Scope, Variable, block, nested } from './scope';

export function statements(scope: Scope, depth: number, most = 3): string[] {
  return scope.random.several(1, most, () => statement(scope, depth)).flat();
}

function statement(scope: Scope, depth: number): string[] {
  const { random, taste } = scope;
  const compound = depth > 0 ? 1 : 0;
  return random.weighted(
    [8, () => [assignment(scope, 1)]],
    [2, () => [assignment(scope, random.between(2, 3))]],
    [3, () => [declaration(scope)]],
    [taste.lists, () => [listChange(scope)]],
    [taste.records, () => [recordChange(scope)]],
    [taste.calls, () => [callStatement(scope)]],
    [0.7, () => [`if ${condition(scope, 0)} then emit(${expression(scope, anyKind(scope), 1)}) end`]],
    [scope.exits.length > 0 ? 1 : 0, () => [`if ${condition(scope, 0)} then ${random.pick(scope.exits)()} end`]],
    [3 * compound, () => branch(scope, depth - 1)],
    [3 * compound, () => loop(scope, depth - 1)],
    [(taste.calls / 2) * compound, () => functionDefinition(scope, depth - 1, 'local')],
    [0.7 * compound, () => protectedBlock(scope, depth - 1)],
    [hasAttributes(scope.version) ? 0.4 * compound : 0, () => closingBlock(scope, depth - 1)],
  );
}

/** An expression that mostly stays in range, so that values do not all end as 64-bit noise or NaN. */
function tamed(scope: Scope, kind: Kind): string {
  const { random, taste } = scope;
  const value = expression(scope, kind, random.between(1, 3));
  if (kind === 'string') return `(${value}):sub(-20)`;
  if (random.chance(0.1 + 2 * taste.wildness)) return value;
  if (kind === 'float') return `${value} % ${random.pick(['64', '1000.5'])}`;
  // Unlike the operator, fmod keeps the sign of a zero.
  if (!hasIntegers(scope.version))
    return random.pick([`${value} % 65521 - 999`, `math.fmod(${value}, 0x100000000)`, `-(${value} % 4)`]);
  return `${value} ${random.pick(taste.bits ? ['& 0xff', '& 0xffffffff', '& 0x7fffffff'] : ['% 100', '% 65521 - 999'])}`;
}

function assignment(scope: Scope, count: number): string {
  const kinds = Array.from({ length: count }, () => anyKind(scope));
  const targets = kinds.map((kind) => place(scope, kind, true));
  if (count === 1 && kinds[0] !== 'string' && scope.random.chance(0.3)) {
    return `${targets[0]} = ${targets[0]} ${scope.random.pick(['+', '-'])} ${expression(scope, kinds[0], 0)}`;
  }
  const value = (kind: Kind) => (count > 1 && scope.random.chance(0.6) ? place(scope, kind) : tamed(scope, kind));
  return `${targets.join(', ')} = ${kinds.map(value).join(', ')}`;
}

function declaration(scope: Scope): string {
  const [name, kind] = [scope.newName('v'), anyKind(scope)];
  const constant = hasAttributes(scope.version) && scope.random.chance(0.1);
  // A constant that folds would be a literal in disguise, so constants are always computed.
  const text = constant ? `local ${name} <const> = ${place(scope, kind)}` : `local ${name} = ${tamed(scope, kind)}`;
  scope.variables.push({ name, kind, writable: !constant });
  return text;
}

function listChange(scope: Scope): string {
  const { random } = scope;
  const kind = numberKind(scope);
  const [name, value] = [list(kind), arithmetic(scope, kind, 2)];
  const grow = () =>
    random.pick([
      `${name}[#${name} + 1] = ${value}`,
      `table.insert(${name}, ${value})`,
      `insert(${name}, 1, ${value})`,
    ]);
  const shrink = () => random.pick([`${name}[#${name}] = nil`, `table.remove(${name})`, `table.remove(${name}, 1)`]);
  const key = () => random.pick([`${expression(scope, 'integer', 1)} % 64 - 8`, place(scope, anyKind(scope))]);
  const swap = (other: string) => `${name}[1], ${other} = ${other} or 0, ${name}[1]`;
  return random.weighted(
    [4, () => `${name}[${random.pick(['1', `#${name}`])}] = ${value}`],
    [4, () => `do local value = ${value}; ${element(scope, kind)} = value end`],
    [2, () => `if #${name} < 12 then ${grow()} else ${shrink()} end`],
    [1, () => `if #${name} > 3 then ${shrink()} end`],
    [1, () => swap(`${name}[#${name}]`)],
    [2, () => `sparse[${key()}] = ${random.chance(0.3) ? 'nil' : expression(scope, 'integer', 1)}`],
  );
}

export function recordLiteral(scope: Scope, value = (kind: Kind) => expression(scope, kind, 1)): string {
  const { random } = scope;
  const fields = [
    `n = ${value('integer')}`,
    `x = ${value('float')}`,
    `y = ${value('float')}`,
    `s = ${value('string')}`,
  ];
  if (random.chance(0.6)) fields.push(`m = ${value('integer')}`);
  if (random.chance(0.3)) fields.reverse();
  if (random.chance(0.2)) fields.unshift(`${scope.newName('extra')} = true`);
  return `setmetatable({ ${fields.join(', ')} }, ${random.pick(['Base', 'Base', 'Derived'])})`;
}

function recordChange(scope: Scope): string {
  const { random } = scope;
  const kind = anyKind(scope);
  const declare = (value: string) => {
    scope.records.push(scope.newName('r'));
    return `local ${scope.records.at(-1)} = ${value}`;
  };
  const fresh = () => recordLiteral(scope, (wanted) => place(scope, wanted));
  return random.weighted(
    [3, () => `${record(scope)}.${field(scope, kind)} = ${tamed(scope, kind)}`],
    [2, () => declare(random.chance(0.5) ? fresh() : record(scope))],
    [1, () => `objects[${index(scope, 'objects')}] = ${fresh()}`],
    [1, () => `${record(scope)}.m = ${condition(scope, 0)} and ${place(scope, 'integer')} or nil`],
    [1, () => `${record(scope)}:add(${expression(scope, 'integer', 0)})`],
    [1, () => `${record(scope)}[${condition(scope, 0)} and "x" or "y"] = ${tamed(scope, 'float')}`],
  );
}

function callStatement(scope: Scope): string {
  const kind = anyKind(scope);
  const text = call(scope, kind, 1);
  return scope.random.weighted(
    [2, () => text],
    // A string is never stored uncut, or it could double in every round.
    [kind === 'string' ? 0 : 2, () => `${place(scope, kind, true)}, spare = ${text}`],
    [1, () => `spare = select("#", ${text})`],
    [scope.version === '5.1' ? 0 : 1, () => `spare = table.pack(0, ${text}).n`],
    [1, () => `spare = ${text.replace(/^([^(]+)\(/, 'select(2, pcall($1, ')}) == nil`],
  );
}

function branch(scope: Scope, depth: number): string[] {
  const arm = (head: string) => block(head, statements(nested(scope), depth)).slice(0, -1);
  return [
    ...arm(`if ${condition(scope)} then`),
    ...(scope.random.chance(0.2) ? arm(`elseif ${condition(scope)} then`) : []),
    ...(scope.random.chance(0.5) ? arm('else') : []),
    'end',
  ];
}

function loop(scope: Scope, depth: number): string[] {
  const { random } = scope;
  const [counter, value, label] = [scope.newName('j'), scope.newName('v'), scope.newName('label')];
  const kind = numberKind(scope);
  const small = () => `${expression(scope, 'integer', 0)} % 4`;
  const body = (exits: string[], ...variables: Variable[]) =>
    statements(nested(scope, variables, { exits: [...scope.exits, ...exits.map((exit) => () => exit)] }), depth);
  const counted: Variable = { name: counter, kind: 'integer' };
  const plain = (head: string, ...variables: Variable[]) => block(head, body(['break'], ...variables));
  const item: Variable = { name: value, kind, writable: true };
  const jumps = hasGoto(scope.version) ? 1 : 0;
  const ranges = [...boundaryRanges, ...(hasIntegers(scope.version) ? integerRanges : floatRanges)];
  const start = `do local ${counter} = 0;`;
  const step = `${counter} = ${counter} + 1`;
  return random.weighted(
    [
      3,
      () =>
        plain(`for ${counter} = ${random.pick([`1, ${small()}`, `${small()}, 3`, `${small()}, 0, -1`])} do`, counted),
    ],
    [1, () => plain(`for ${counter} = ${random.pick(ranges)} do`, counted)],
    [
      1,
      () =>
        plain(`for ${counter} = 0.5, ${small()}, ${random.pick(['1', '0.75'])} do`, { name: counter, kind: 'float' }),
    ],
    [
      2,
      () =>
        plain(`for ${counter}, ${value} in ipairs(${list(kind)}) do if ${counter} > 4 then break end`, counted, item),
    ],
    [1, () => plain(`for ${counter} in ${random.pick(['range', 'generate'])}(${random.between(0, 3)}) do`, counted)],
    [1, () => block(`${start} while ${counter} < ${small()} do ${step}`, body(['break'], counted), 'end end')],
    [
      1,
      () =>
        block(
          `${start} repeat ${step}`,
          body(['break'], counted),
          `until ${counter} > 2 or ${condition(scope, 0)} end`,
        ),
    ],
    [jumps, () => block(`for ${counter} = 1, 3 do do`, body([`goto ${label}`], counted), `end ::${label}:: end`)],
    [jumps, () => block(`do for ${counter} = 1, 3 do`, body([`goto ${label}`], counted), `end ::${label}:: end`)],
    [
      // A loop with two entries.
      0.7 * jumps,
      () =>
        block(
          `${start} if ${condition(scope, 0)} then goto ${label}b end ::${label}a:: ${assignment(scope, 1)} ::${label}b:: ${step} do`,
          body([], counted),
          `end if ${counter} < 3 then goto ${label}a end end`,
        ),
    ],
    [1.5, () => [traversal(scope)]],
  );
}

const boundaryRanges = ['0x7ffffffe, 0x80000000', '-0x7fffffff, -0x80000001, -1', '1, 2.5'];
const integerRanges = [
  '0x1ffffffffffffe, 0x20000000000001',
  'math.maxinteger - 3, math.maxinteger - 1',
  '0, 1 << 61, 1 << 60',
];
const floatRanges = ['0x1ffffffffffffd, 0x20000000000004, 3', '-1 / math.huge, -2, -1', '-1, 1', '"1", "2"'];

function traversal(scope: Scope): string {
  const table = scope.random.pick(['sparse', 'integers', record(scope)]);
  const iterator = scope.random.pick([`pairs(${table})`, `next, ${table}`]);
  const change = table === 'sparse' && scope.random.chance(0.5) ? ' sparse[k] = v ~= 0 and v or nil' : '';
  // A sum of large floats would depend on the order.
  const term = hasIntegers(scope.version) ? 'v' : 'v % 256';
  const sum = `sum = sum + (${isWhole(scope.version, 'v')} and ${term} or 1)`;
  return `do local sum = 0; for k, v in ${iterator} do ${sum}${change} end; ${place(scope, 'integer', true)} = sum end`;
}

function protectedBlock(scope: Scope, depth: number): string[] {
  const { random } = scope;
  const inner = nested(scope, [], { exits: [() => 'return', () => `error(${thrown()})`], variadic: false });
  const thrown = () => random.pick(['"problem"', '"problem", 2', '{}', '', printable(scope)]);
  const body = [...statements(inner, depth), `if ${condition(inner, 0)} then error(${thrown()}) end`];
  return random.chance(0.7)
    ? block('spare, problem = pcall(function()', body, 'end)')
    : block('spare, problem = xpcall(function()', body, 'end, handler)');
}

function closingBlock(scope: Scope, depth: number): string[] {
  return block(`do local ${scope.newName('c')} <close> = closable`, statements(nested(scope), depth));
}

export function functionDefinition(scope: Scope, depth: number, storage: 'local' | 'global' | 'field'): string[] {
  const { random } = scope;
  const kind = anyKind(scope);
  const name = (storage === 'field' ? 'module.' : '') + scope.newName(storage === 'global' ? 'G' : 'f');
  const [first, second, variadic] = [scope.newName('a'), scope.newName('b'), random.chance(0.25)];
  const parameters: Variable[] = [
    { name: first, kind: 'integer', writable: true },
    { name: second, kind: 'float', writable: true },
  ];
  const results = (from: Scope) =>
    random.weighted(
      [5, () => `return ${tamed(from, kind)}`],
      [2, () => `return ${tamed(from, kind)}, ${variadic ? '...' : expression(from, anyKind(scope), 0)}`],
      [1, () => `return ${call(from, kind, 1)}`],
    );
  // Few callees for each function keep the total work small.
  const inner = nested(scope, parameters, { variadic, functions: scope.functions.filter(() => random.chance(0.4)) });
  const atEntry = nested(inner);
  inner.exits = [() => results(atEntry)];
  const body = random.chance(0.4) ? [] : statements(inner, depth);
  if (storage === 'local' && random.chance(0.15)) {
    const recursion = `${name}(${first} - 1, ${second})`;
    const form = random.pick([recursion, `(${recursion})`]);
    body.unshift(`if ${isWhole(scope.version, first)} and ${first} % 4 > 0 then return ${form} end`);
  }
  const head = `${storage === 'local' ? 'local ' : ''}function ${name}(${first}, ${second}${variadic ? `, ${dots(scope.version)}` : ''})`;
  const lines = block(head, [...body, results(inner)]);
  scope.functions.push({ name, kind });
  return lines;
}
