// Expressions of an intended kind. The kinds hold until a surprise breaks them (see surprises.ts).
// Nothing here may depend on an address, on the sign of NaN, or on the last digit of a function of the C library.
import { floorDivision, hasIntegers, hasVarargTables, unpack } from './dialect';
import { floatLiteral, integerLiteral, notANumber, stringLiteral } from './literals';
import { Kind, Scope } from './scope';

/** Something that holds a value of the kind: a variable, a field or an element. */
export function place(scope: Scope, kind: Kind, writable = false): string {
  const { random } = scope;
  const variable = () => random.pick(scope.variables.filter((v) => v.kind === kind && (v.writable || !writable))).name;
  return random.weighted(
    [6, variable],
    [scope.taste.records, () => `${record(scope)}.${field(scope, kind)}`],
    [kind === 'string' ? 0 : scope.taste.lists / 2, () => (writable ? variable() : element(scope, kind))],
  );
}

export function field({ random }: Scope, kind: Kind): string {
  return random.pick({ integer: ['n', 'm'], float: ['x', 'y'], string: ['s'] }[kind]);
}

export function record(scope: Scope): string {
  return scope.random.chance(0.8) ? scope.random.pick(scope.records) : `objects[${index(scope, 'objects')}]`;
}

export function list(kind: Kind): string {
  return kind === 'integer' ? 'integers' : 'floats';
}

/** An index within a sequence. */
export function index(scope: Scope, sequence: string): string {
  return scope.random.chance(0.25) ? '1' : `${place({ ...scope, taste: plain }, 'integer')} % #${sequence} + 1`;
}

const plain = { records: 0, lists: 0, calls: 0, strings: 0, bits: 0, wildness: 0 };

export function element(scope: Scope, kind: Kind): string {
  return `${list(kind)}[${index(scope, list(kind))}]`;
}

export function literal({ random, taste, version }: Scope, kind: Kind): string {
  if (kind === 'string') return stringLiteral(random);
  if (kind === 'integer') return integerLiteral(random, taste.wildness, version);
  return random.chance(taste.wildness / 10) ? notANumber : floatLiteral(random, taste.wildness);
}

export function anyKind({ random, taste }: Scope): Kind {
  return random.weighted<Kind>([4, () => 'integer'], [3, () => 'float'], [taste.strings, () => 'string']);
}

export function numberKind({ random }: Scope): Kind {
  return random.pick(['integer', 'float'] as const);
}

export function expression(scope: Scope, kind: Kind, depth = 2): string {
  const { random } = scope;
  if (depth <= 0) return random.chance(0.75) ? place(scope, kind) : literal(scope, kind);
  const inner = () => expression(scope, kind, depth - 1);
  return random.weighted(
    [2, () => expression(scope, kind, 0)],
    [kind === 'string' ? 0 : 8, () => arithmetic(scope, kind, depth)],
    [kind === 'string' ? 8 : 3, () => libraryCall(scope, kind, depth - 1)],
    // The last operand is never a constant, which Lua 5.4.4 would miscompile under a bitwise operator.
    [1, () => `(${condition(scope, depth - 1)} and ${inner()} or ${place(scope, kind)})`],
    [scope.taste.calls, () => `(${call(scope, kind, depth - 1)})`],
    [scope.variadic && kind !== 'string' ? 1 : 0, () => `(${extraArgument(scope)} or ${place(scope, kind)})`],
    [0.3, () => `(select(${random.pick([1, 2, -1])}, ${inner()}, ${inner()}))`],
    [0.3, () => `({ ${inner()}, k = ${inner()} })${random.pick(['[1]', '.k'])}`],
    [0.3, () => `pause(${inner()})`],
  );
}

function extraArgument({ random, version }: Scope): string {
  const position = random.between(1, 3);
  if (hasVarargTables(version) && random.chance(0.6)) return random.pick([`rest[${position}]`, 'rest[rest.n]']);
  return `select(${position}, ...)`;
}

/** An operation on numbers. Whatever its operands turn into, its result is never nil. */
export function arithmetic(scope: Scope, kind: Kind, depth: number): string {
  const { random, taste, version } = scope;
  const operand = (wanted = kind) => expression(scope, wanted, depth - random.between(1, 2));
  const binary = (operators: string[], left: string, right: string) => `(${left} ${random.pick(operators)} ${right})`;
  const division = (left: string, right: string) =>
    random.chance(0.5) ? `(${left} % ${right})` : floorDivision(version, left, right);
  if (kind === 'float') {
    return random.weighted(
      [6, () => binary(['+', '-', '*'], operand(), operand(numberKind(scope)))],
      [2, () => binary(['+', '-', '*'], operand('integer'), operand())],
      [2, () => binary(['/'], operand(numberKind(scope)), random.chance(0.6) ? divisor(scope) : operand('integer'))],
      [1, () => division(operand(), random.chance(0.7) ? divisor(scope) : operand())],
      [1, () => random.pick([`(- ${operand()})`, `(${operand(numberKind(scope))} ^ 2)`])],
    );
  }
  if (!hasIntegers(version)) {
    return random.weighted(
      [6, () => binary(['+', '-', '*'], operand(), operand())],
      [2, () => division(operand(), random.chance(0.95) ? divisor(scope) : operand())],
      [2, () => `(- ${operand()})`],
      [1 + taste.bits, () => random.pick(edges).replaceAll('$', () => operand())],
      [
        version === '5.2' ? taste.bits : 0,
        () => `bit32.${random.pick(bitFunctions)}(${operand()} % 0x100000000, ${random.between(0, 33)})`,
      ],
    );
  }
  const count = () =>
    random.chance(0.7) ? random.pick([0, 1, 5, 13, 31, 32, 33, 53, 63, 64]) : `(${operand()} % 140 - 70)`;
  return random.weighted(
    [6, () => binary(['+', '-', '*'], operand(), operand())],
    [2, () => division(operand(), random.chance(0.7) ? divisor(scope) : `(${operand()} | 1)`)],
    [taste.bits, () => binary(['&', '|', '~'], operand(), operand())],
    [taste.bits, () => binary(['<<', '>>'], operand(), String(count()))],
    [1, () => `(${random.pick(taste.bits ? ['-', '~'] : ['-'])} ${operand()})`],
  );
}

/** Operations on whole floats that an integer would get wrong: they give -0, or round past 2^53. */
// prettier-ignore
const edges = [
  '($ * 0)', '($ % 2 * -1)', '(- ($ % 3))', '($ % 2 * ($ % 3 - 1))', '(1 / ($ * 0) < 0 and 1 or ticks)', '($ * 3 / 3)',
  '($ + 0x1ffffffffffff0 - 0x1ffffffffffff0)', '($ * 0x100000001b3 % 0x100000000)', '(($ * 1103515245 + 12345) % 0x80000000)',
  '(($ - 0x1fffffffffffff) % 7)',
];

const bitFunctions = ['band', 'bor', 'bxor', 'lshift', 'rshift', 'arshift', 'lrotate'];

function divisor({ random }: Scope): string {
  return random.pick(['1', '2', '3', '7', '256', '1000003', '(-1)', '(-4)', '0x100000000']);
}

/** A number that can be turned into text: never NaN. */
export function printable(scope: Scope): string {
  const name = place(scope, numberKind(scope));
  return `(${name} == ${name} and ${name} or 0)`;
}

function libraryCall(scope: Scope, kind: Kind, depth: number): string {
  const { random } = scope;
  const operand = (wanted: Kind) => () => expression(scope, wanted, depth);
  const holes: Record<string, () => string> = {
    I: operand('integer'),
    F: operand('float'),
    S: operand('string'),
    P: () => printable(scope),
    R: () => record(scope),
    L: () => list(numberKind(scope)),
    K: () => `${expression(scope, 'integer', 0)} % 9 - 3`,
    U: () => unpack(scope.version),
  };
  const own = hasIntegers(scope.version) ? formsWithIntegers : formsWithoutIntegers;
  return random.pick([...libraryForms[kind], ...own[kind]]).replace(/\$(\w)/g, (_, hole: string) => holes[hole]());
}

// prettier-ignore
const libraryForms: Record<Kind, string[]> = {
  integer: [
    'math.abs($I)', 'math.min($I, $I)', 'math.max($I, $I, $I)', 'math.floor($I)', 'math.fmod($I, 7)', '(#$L)',
    'floor($I % 99 / 2)', '(#($S))', '(string.byte($S, $K) or ticks)', '(($S):byte() or ticks)',
    '(($S):find($S, 1, true) or ticks)', 'select("#", $I, $U($L, 1, $K))', 'tonumber($I)', 'assert($I)',
    '(sparse[$I % 64 - 8] or ticks)', '(rawget($R, "n") or ticks)', '($R.absent or ticks)', '$R:get()', '$R:add($I)',
  ],
  float: [
    'math.abs($F)', 'math.sqrt(math.abs($F))', 'math.min($F, $F)', 'math.max($F, $F)',
    'math.max($I, $F)', '(math.floor($F) + 0.0)', '(floor($F) * 0.5)', 'math.fmod($F, 2.5)', '(2 ^ ($K))', '$R:scaled($F)',
    '(select(2, math.modf($F)))', '($I + 0.0)',
  ],
  string: [
    '($S .. $S)', '($S .. $P)', '($P .. $S .. $S)', '($S):sub($K, $K)', 'string.sub($S, $K)', '($S):upper()', '($S):rep(2)',
    '($S):reverse()', 'string.char($I % 256)', 'tostring($P)', 'type($F)',
    '("%s|%5.2f"):format($P, $P)', '(($S):gsub("%d", pause))', '(($S):match("%a+") or "")',
  ],
};

// prettier-ignore
const formsWithIntegers: Record<Kind, string[]> = {
  integer: [
    '(math.tointeger(math.floor($F)) or ticks)', '(math.tointeger(math.ceil($F)) or ticks)', '(math.tointeger($F) or ticks)',
    'rawlen($L)',
  ],
  float: ['math.sqrt($I & 0xffff)'],
  string: ['(math.type($I) or "other")', '(math.type($F) or "other")', '("%x"):format($I)'],
};

const formsWithoutIntegers: Record<Kind, string[]> = {
  integer: ['math.floor($F)', 'math.ceil($F)', 'math.ceil($I % 3 / -4)', '(math.modf($F))', 'math.fmod(- $I, 2)'],
  float: ['math.sqrt($I % 0x10000)', 'math.pow($I, 2)'],
  string: ['("%d"):format(#($S) / -2)', '("abcdef"):sub(#($S) / 3)'],
};

export function condition(scope: Scope, depth = 1): string {
  const { random } = scope;
  const compare = (left: Kind, right: Kind, operators = ['<', '<=', '>', '>=', '==', '~=']) =>
    `${expression(scope, left, depth)} ${random.pick(operators)} ${expression(scope, right, 0)}`;
  return random.weighted(
    [5, () => compare(numberKind(scope), numberKind(scope))],
    [scope.taste.strings / 2, () => compare('string', 'string')],
    [1, () => compare(anyKind(scope), anyKind(scope), ['==', '~='])],
    [3, () => `${place(scope, 'integer')} % ${random.between(2, 5)} == 0`],
    [1, () => `${record(scope)} ${random.pick(['==', '~='])} ${record(scope)}`],
    [
      1,
      () =>
        `${random.pick([hasIntegers(scope.version) ? 'math.type' : 'type', 'type'])}(${place(scope, anyKind(scope))}) == "${random.pick(typeNames)}"`,
    ],
    [depth > 0 ? 1 : 0, () => `not (${condition(scope, depth - 1)})`],
    [depth > 0 ? 2 : 0, () => `(${condition(scope, 0)} ${random.pick(['and', 'or'])} ${condition(scope, 0)})`],
  );
}

const typeNames = ['integer', 'float', 'number', 'string'];

/** A call whose first result is of the kind. Every function takes an integer and a float, and perhaps more. */
export function call(scope: Scope, kind: Kind, depth: number): string {
  const { random } = scope;
  const callees = scope.functions.filter((candidate) => candidate.kind === kind);
  if (callees.length === 0) return `pause(${expression(scope, kind, depth)})`;
  const extras = random.several(0, random.pick([0, 0, 2]), () => expression(scope, 'integer', 0));
  const rest = scope.variadic && random.chance(0.4) ? ['...'] : [];
  const args = [expression(scope, 'integer', depth), expression(scope, 'float', depth), ...extras, ...rest];
  return `${random.pick(callees).name}(${args.join(', ')})`;
}
