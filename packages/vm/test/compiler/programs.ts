// Random programs that are meant to be compiled, not run: they visit the corners of the code generators.
import type { LuaVersion } from '../../src/bytecode';
import type { Random } from './support';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'G', 'H'];
const NUMERALS = (
  '0 1 2 3 63 64 127 128 129 255 256 65535 65536 65537 0x7fffffffffffffff 9007199254740993 9223372036854775808 ' +
  '0.0 1.0 2.5 127.0 128.0 129.0 65536.0 1e15 1e100 0x1p53 0x1p63 .5 3e-2 0xffffffffffffffff'
).split(' ');
const STRINGS = [
  '""',
  '"a"',
  "'G'",
  '"\\x00\\65\\u{20AC}\\z  \\n"',
  `"${'k'.repeat(40)}"`,
  `[==[\n${'k'.repeat(41)}]==]`,
];
const BINARY = '+ - * / // % ^ & | ~ << >> .. .. == ~= < <= > >= and or and or'.split(' ');

export class ProgramWriter {
  private labelCount = 0;
  private labels: string[] = [];
  private inLoop = false;
  /** Whether the program starts by filling the constants that an operand can name. */
  private crowded = false;
  private readonly strings: string[];
  private readonly binary: string[];

  constructor(
    private readonly random: Random,
    private readonly version: LuaVersion,
  ) {
    const isOld = version < '5.3';
    this.strings = STRINGS.map((text) => (isOld ? text.replace('\\u', 'u') : text));
    this.binary = BINARY.filter((text) => !isOld || !/^(\/\/|[&|~]|<<|>>)$/.test(text));
  }

  program(): string {
    this.crowded = this.random.below(8) === 0;
    const filler = Array.from({ length: this.crowded ? 245 + this.random.below(15) : 0 }, (_, i) => `"s${i}"`);
    return `local a, b, c = {${filler}}\n${this.block(3)}`;
  }

  private oneOf(...choices: (() => string)[]): string {
    return this.random.pick(choices)();
  }

  private several(most: number, item: () => string, separator = ', ', least = 1): string {
    return Array.from({ length: least + this.random.below(most + 1 - least) }, item).join(separator);
  }

  private gap(): string {
    const roll = this.random.below(400);
    return roll === 0 ? '\n'.repeat(130) : roll < 40 ? '\n' : ' ';
  }

  private expression(depth: number): string {
    const { random } = this;
    const inner = () => this.expression(depth - 1 - random.below(2));
    if (depth <= 0)
      return random.pick(
        random.pick([NAMES, NAMES, NUMERALS, NUMERALS, this.strings, ['nil', 'true', 'false', '...']]),
      );
    // Before 5.4.5, a bitwise operator miscompiles a constant that no operand can name.
    const operators =
      this.crowded && this.version === '5.4' ? BINARY.filter((text) => !'&|~'.includes(text)) : this.binary;
    const binary = () => `${inner()}${this.gap()}${random.pick(operators)}${this.gap()}${inner()}`;
    return this.oneOf(
      binary,
      binary,
      binary,
      () => `(${binary()})`,
      () => `(${inner()})`,
      () => `${random.pick(['not', 'not', '-', this.version < '5.3' ? '-' : '~', '#'])}${this.gap()}${inner()}`,
      () => this.target(depth),
      () => this.call(depth),
      () =>
        `{${this.several(
          3,
          () =>
            this.oneOf(
              inner,
              () => `x = ${inner()}`,
              () => `[ ${this.key(depth)} ] = ${inner()}`,
            ),
          ', ',
          0,
        )}}`,
      () => (random.below(3) === 0 ? `function${this.body(depth - 1)}` : inner()),
    );
  }

  /** Before 5.4.8, a comparison as the key of an upvalue is miscompiled. */
  private key(depth: number): string {
    const key = this.expression(depth - 1);
    return this.version === '5.4' && /[<>=]/.test(key) ? `(${key}) or a` : key;
  }

  private target(depth: number): string {
    const name = this.random.pick(NAMES);
    return this.oneOf(
      () => name,
      () => `${name}.${this.random.pick(NAMES)}`,
      () => `${name}[ ${this.key(depth)} ]`,
    );
  }

  private call(depth: number): string {
    const list = this.several(3, () => this.expression(depth - 1), ', ', 0);
    const method = this.random.pick(['', '', ':m']);
    return `${this.target(depth - 1)}${method}${this.version === '5.1' ? '' : this.gap()}${this.random.pick([`(${list})`, `(${list})`, `{${list}}`, '"a"'])}`;
  }

  private body(depth: number): string {
    const { labels, inLoop } = this;
    this.labels = [];
    this.inLoop = false;
    const text = `(${this.random.pick(['', 'a, ', 'd, e, '])}...) ${this.block(depth)} end`;
    Object.assign(this, { labels, inLoop });
    return text;
  }

  private loopBlock(depth: number): string {
    const { inLoop } = this;
    this.inLoop = true;
    const text = this.block(depth);
    this.inLoop = inLoop;
    return text;
  }

  private block(depth: number): string {
    const label = this.random.below(4) === 0 && this.version !== '5.1' ? `l${this.labelCount++}` : undefined;
    if (label) this.labels.push(label);
    const statements = Array.from({ length: this.random.below(5) }, () => this.statement(depth)).map((text) =>
      text === '' && this.version === '5.1' ? '' : `${text};`,
    );
    if (label) statements.splice(this.random.below(2) * statements.length, 0, `::${this.labels.pop()}::`);
    else if (this.random.below(5) === 0)
      statements.push(`return ${this.several(2, () => this.expression(2), ', ', 0)}`);
    return statements.join(this.gap());
  }

  private statement(depth: number): string {
    const { random } = this;
    const value = () => this.expression(random.below(4));
    const name = () => random.pick(NAMES.slice(0, 5));
    // In 5.5 the first variable of a loop is read-only.
    const control = () => (this.version === '5.5' ? 'i' : name());
    // Before 5.3, a loop with more values than it uses is miscompiled.
    const loopValues = this.version < '5.3' ? 3 : 5;
    const block = () => this.block(depth - 1);
    const simple = [
      () => `local ${this.several(3, name)}${random.below(4) ? ` = ${this.several(3, value)}` : ''}`,
      () => `${this.several(3, () => this.target(2))} = ${this.several(3, value)}`,
      () => this.call(2),
      () => (this.inLoop ? (this.version === '5.1' ? 'do break end' : 'break') : ''),
      () => (this.labels.length > 0 ? `goto ${random.pick(this.labels)}` : ''),
    ];
    const attribute = () => (this.version >= '5.4' ? random.pick(['<const>', '<const>', '<close>']) : '');
    if (depth <= 0) return this.oneOf(...simple);
    return this.oneOf(
      ...simple,
      () =>
        `local K ${attribute()} = ${value()}; G = K ${random.pick(['', '+ 1', '.. K', 'or a', '== b', '.x', '[K]', '{x = K, [K] = 1}'])}; H = function() return K end`,
      () =>
        `if ${this.several(3, () => `${value()} then ${block()}`, ' elseif ')}${random.below(2) ? ` else ${block()}` : ''} end`,
      () => `while ${value()} do ${this.loopBlock(depth - 1)} end`,
      () => `repeat ${this.loopBlock(depth - 1)} until ${value()}`,
      () => `for ${control()} = ${this.several(3, value, ', ', 2)} do ${this.loopBlock(depth - 1)} end`,
      () =>
        `for ${this.version === '5.5' ? 'i, ' : ''}${this.several(4, name)} in ${this.several(loopValues, value)} do ${this.loopBlock(depth - 1)} end`,
      () => `do ${block()} end`,
      () => `${random.pick(['local function d', 'function a', 'function G.x:y'])}${this.body(depth - 1)}`,
    );
  }
}

const FRAGMENTS = [
  ...'end do then function local return goto :: break ( ) { } [ ] [[ ]] [=[ --[[ -- = , ; . .. ... : < > \\ " \' 0x 1e 9'.split(
    ' ',
  ),
  ...['\n', '\r', '\r\n', '\0', '\xff', '\\u{', '\\x', '\\z', '\\300', ' '],
];

/** The text with a few small changes: cuts, repeats, and stray tokens or bytes. */
export function mutateSource(source: string, random: Random): string {
  for (let count = 1 + random.below(3); count > 0; count--) {
    const at = random.below(source.length + 1);
    const inserted = random.pick([
      '',
      random.pick(FRAGMENTS),
      random.pick(FRAGMENTS),
      String.fromCharCode(random.below(256)),
      source.slice(at, at + 9),
    ]);
    source = source.slice(0, at) + inserted + (random.below(12) === 0 ? '' : source.slice(at + random.below(4)));
  }
  return source;
}
