// Programs that call the library with random arguments. `try` prints an outcome, to be compared with the
// reference's; `law` states what must hold whatever the reference says.
import { Version } from '../support/commands';
import { floorDivision, hasIntegers, unpack } from './dialect';
import { floatLiteral, integerLiteral, quote } from './literals';
import { Random } from './random';

const text = (random: Random, alphabet: string, longest: number) =>
  random.several(0, longest, () => random.pick(alphabet)).join('');

const program = (seed: number, lines: (random: Random) => string[]) => {
  const random = new Random(seed);
  return random
    .several(12, 12, () => lines(random))
    .flat()
    .join('\n');
};

function patternItem(random: Random, depth: number): string {
  const single = () =>
    random.weighted(
      [5, () => random.pick('aab1 .')],
      [3, () => `%${random.pick('adlsuwxpcgADSW.%(-')}`],
      [2, () => `[${random.pick(['', '', '^'])}${random.several(1, 3, () => random.pick(setItems)).join('')}]`],
    );
  return random.weighted(
    [10, () => single() + random.pick(['', '', '*', '+', '-', '?'])],
    [depth > 0 ? 3 : 0, () => `(${random.several(0, 3, () => patternItem(random, depth - 1)).join('')})`],
    [1.5, () => random.pick(['%b()', '%baa', '%f[%w]', '%f[%W]', '%f[a%z]', '%1', '%2', '()'])],
    [0.5, () => random.pick('()[]%^$*-?\0\n\xe9{|\\')],
  );
}

const setItems = ['a', 'b', 'a-c', '0-9', '%d', '%s', '%W', '%]', '-', '^', '.', '(', '\x80-\xff'];

export function generatePatterns(seed: number): string {
  return program(seed, (random) => {
    const items = random.several(1, 4, () => patternItem(random, 2)).join('');
    const pattern = quote((random.chance(0.2) ? '^' : '') + items + (random.chance(0.2) ? '$' : ''));
    const subjects = random.several(3, 5, () => quote(text(random, 'aaaabbA11  ().-\n\0\xe9', 12)));
    const replacement = random.pick(['"<%0>"', '"%1%%"', '"%2"', '""', '"$&"', '{ a = 1, b = false }', 'string.upper']);
    const start = random.between(-4, 6);
    const each = (action: string) =>
      `for _, s in ipairs { ${subjects.join(', ')} } do local p = ${pattern}; ${action} end`;
    return [
      // A pattern in heavy use may be matched by other means than a new one.
      ...(random.chance(0.2) ? [each('for _ = 1, 100 do pcall(string.find, s, p) end')] : []),
      each(`try(string.find, s, p, ${start}); try(string.match, s, p)`),
      each(`try(string.gsub, s, p, ${replacement}${random.chance(0.2) ? `, ${random.between(0, 2)}` : ''})`),
      each('try(function() for a, b in s:gmatch(p) do emit(a, b) end end)'),
      each('local ok, same = pcall(string.gsub, s, p, "%0"); law(not ok or same == s)'),
      each('law(s:find((s:gsub("%W", "%%%0"):gsub("%%%z", "%%z"))) == 1)'),
    ];
  });
}

function anyFloat(random: Random, version: Version): string {
  const hexadecimal = (low: number, high: number) => {
    const numeral = `0x1.${text(random, '0123456789abcdef', 13)}p${random.between(low, high)}`;
    return version === '5.1' ? `tonumber("${numeral}")` : numeral;
  };
  return random.weighted(
    [2, () => floatLiteral(random, 0.5)],
    [2, () => `${random.between(-99999, 99999)}.5e${random.between(-8, 8)}`],
    [1, () => `(${random.between(-999, 999)} / ${2 ** random.between(1, 10)})`],
    [2, () => hexadecimal(-40, 70)],
    [1, () => hexadecimal(-1074, 1023)],
  );
}

export function generateFormats(seed: number, version: Version): string {
  return program(seed, (random) => {
    const specification = (flags: string, conversions: string) => {
      const width = random.chance(0.5) ? random.between(1, 30) : '';
      const precision = random.chance(0.5) ? `.${random.pick(['', 0, 1, 2, 3, 6, 14, 17, 40, 99])}` : '';
      return quote(`<%${text(random, flags, 2)}${width}${precision}${random.pick(conversions)}>`);
    };
    const [integer, float] = [integerLiteral(random, 0.5, version), anyFloat(random, version)];
    const bytes = quote(text(random, 'ab1 "\\\n\r\0\x7f\xff', 10));
    // 5.1 leaves a number that is out of range to the C compiler, and has no %a.
    const unsigned = version === '5.1' ? `math.abs(${integer})` : random.chance(0.9) ? integer : float;
    const [load, exact] = version === '5.1' ? ['loadstring', '%.17g'] : ['load', '%a'];
    return [
      `try(string.format, ${specification('-+ 0', 'di')}, ${integer})`,
      `try(string.format, ${specification('-#0', 'xXo')}, ${unsigned})`,
      ...random.several(
        3,
        3,
        () => `try(string.format, ${specification('-+ #0', version === '5.1' ? 'eEfgG' : 'eEfgGaA')}, ${float})`,
      ),
      `try(string.format, ${specification('-', 's')}, ${random.pick([bytes, float, integer, 'nil'])})`,
      `try(string.format, "%q %q %s", ${bytes}, ${integer}, ${float})`,
      `try(tonumber, ${quote(text(random, '00112599..eexp-+ af', 6))})`,
      `for _, v in ipairs { ${bytes}, ${hasIntegers(version) ? integer : ''} } do law(${load}(("return %q"):format(v))() == v) end`,
      `do local v = ${float}; law(v * 0 ~= 0 or tonumber(("${exact}"):format(v)) == v and tonumber(("%.17e"):format(v)) == v) end`,
    ];
  });
}

/** A pack option and, if it takes one, a value. */
function packItem(random: Random, version: Version): [option: string, value?: string] {
  const bytes = () => quote(text(random, 'abc\xff', 5));
  const integer = () => (random.chance(0.7) ? String(random.between(0, 127)) : integerLiteral(random, 0.5, version));
  return random.weighted<[string, string?]>(
    [4, () => [random.pick('bBhHiIlLjJT'), integer()]],
    [4, () => [random.pick('iI') + random.between(1, 16), integer()]],
    [2, () => [random.pick('fdn'), anyFloat(random, version)]],
    [3, () => [random.pick(['z', 's', 's1', 's3', 'c5', 'c4']), bytes()]],
    [3, () => [random.pick(['<', '>', '=', ' ', 'x', '!', '!2', '!4', 'Xi4', 'Xd', 'Xh'])]],
    [0.1, () => [random.pick(['X', 'i0', 'i17', '!3', 'c', 'q'])]],
  );
}

export function generatePacks(seed: number, version: Version): string {
  return program(seed, (random) => {
    const items = random.several(1, 5, () => packItem(random, version));
    const format = quote(items.map(([option]) => option).join(''));
    const args = [format, ...items.flatMap(([, value]) => value ?? [])].join(', ');
    const [sized, integer] = [`"${random.pick('<>')}i${random.between(8, 16)}"`, integerLiteral(random, 0.8, version)];
    return [
      `try(string.pack, ${args}); try(string.packsize, ${format})`,
      `try(function() return string.unpack(${format}, string.pack(${args})) end)`,
      `try(string.unpack, ${format}, ${quote(text(random, '\0\0\0\0\x01\x02a\x80\xff', 40))}, ${random.between(1, 4)})`,
      `do local ok, s = pcall(string.pack, ${args}); law(not ok or string.pack(${format}, string.unpack(${format}, s)) == s) end`,
      `law(string.unpack(${sized}, string.pack(${sized}, ${integer})) == ${integer})`,
    ];
  });
}

/** `list` stays a sequence. `map` takes any key, and is mirrored by `model`, which has only string keys. */
export function generateTables(seed: number, version: Version): string {
  const setUp = [
    'local list, map, model = {}, {}, {}',
    `local function name(k) return describe(type(k) == "number" and ${hasIntegers(version) ? 'math.tointeger(k)' : 'k + 0'} or k) end`,
    // Without integers the reference keeps the sign of the key -0, which we do not.
    `local function set(k, v) map[${hasIntegers(version) ? 'k' : 'k == 0 and 0 or k'}] = v; model[name(k)] = v end`,
    'local function count(t) local n = 0; for _ in pairs(t) do n = n + 1 end; return n end',
    'local function check() for k, v in pairs(map) do law(model[name(k)] == v) end; law(count(map) == count(model)) end',
    'local function border() local n = #map; law((n == 0 or map[n] ~= nil) and map[n + 1] == nil) end',
  ];
  const body = program(seed, (random) => {
    const number = () => (random.chance(0.6) ? integerLiteral(random, 0.1, version) : floatLiteral(random, 0.1));
    const value = () => random.pick(['nil', 'nil', 'false', '"s"', number(), number()]);
    const key = () =>
      random.pick([
        String(random.between(-1, 12)),
        `${random.between(1, 9)}.0`,
        number(),
        quote(text(random, 'ab1', 2)),
      ]);
    const inside = ['1', `${floorDivision(version, '#list', '2')} + 1`, '#list + 1'];
    const position = () => random.pick([...inside, '#list', '#list + 2', '-1']);
    const moves = () => [
      `if #list < 40 then table.move(list, 1, #list, ${random.pick(inside)}) end`,
      'list = table.move(list, 2, #list, 1, {})',
    ];
    const [low, high] = [random.between(-2, 20), random.between(20, 150)];
    const range = random.pick([`1, ${high}`, `${high}, 1, -1`, `${low}, ${high}, ${random.between(1, 3)}`]);
    const listOperation = () =>
      random.pick([
        `try(table.insert, list, ${number()})`,
        // 5.1 takes any position, and would make a hole.
        `try(table.insert, list, ${version === '5.1' ? random.pick(inside) : position()}, ${number()})`,
        `for i = 1, ${random.between(1, 8)} do list[#list + 1] = ${number()} end`,
        // Releases differ in which argument they blame for a bad position.
        `do local ok, value = pcall(table.remove, list, ${position()}); emit(ok, ok and value) end`,
        'try(table.remove, list)',
        `try(table.concat, list, ",", ${position()}, ${position()})`,
        `try(${unpack(version)}, list, ${position()}, ${position()})`,
        ...(hasIntegers(version) ? moves() : []),
        // Only on long lists does the reference choose its pivots at random.
        'if #list < 100 then table.sort(list); for i = 2, #list do law(list[i - 1] <= list[i]) end end',
        'if #list < 100 then table.sort(list, function(a, b) return a > b end) end',
      ]);
    const mapOperation = () =>
      random.weighted(
        [6, () => `set(${key()}, ${value()})`],
        [
          2,
          () =>
            `for i = ${range} do set(${random.pick(['i', 'i', '"k" .. i', 'i / 2', 'i * 0x80000000'])}, ${value()}) end`,
        ],
        [
          1,
          () => `for k, v in pairs(map) do if #name(k) % 2 == ${random.between(0, 1)} then set(k, ${value()}) end end`,
        ],
        [2, () => `emit(map[${key()}])`],
      );
    return [
      ...random.several(2, 4, listOperation),
      ...random.several(2, 4, mapOperation),
      'check(); border(); emit(#list, list)',
    ];
  });
  return [...setUp, body, 'emit(map)'].join('\n');
}
