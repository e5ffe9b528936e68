import assert from 'node:assert/strict';
import { allVersions, itWith } from '../../../../test/support';
import { at, closeEditors, Editor, lines, stoppedAt } from './editor';

const HOT = lines(
  'local function add(a, b)',
  '  local sum = a + b',
  '  return sum',
  'end',
  'local total, going = 0, true',
  'for i = 1, math.huge do',
  '  total = add(total, 1)',
  '  if i == 3e6 then print "hot" end',
  '  if not going then break end',
  'end',
  'print "done"',
);

describe('the debugger', () => {
  afterEach(closeEditors);

  it('moves breakpoints to code, also in files that are not loaded yet', async () => {
    const files = {
      'main.lua': '-- nothing\n\nrequire "late"',
      'late.lua': 'local x = 1\n\nx = 2',
      'bad.lua': 'x = =',
    };
    const editor = await stoppedAt('entry:3', files, { stopOnEntry: true });
    const placed = await editor.breakAt([2, 9, { line: 1, hitCondition: 'often' }], 'late.lua');
    assert.deepEqual(
      placed.map(({ verified, line }) => verified && line),
      [3, false, false],
    );
    assert.match((await editor.breakAt([1], 'bad.lua'))[0].message!, /unexpected symbol/);
    assert.equal(await editor.moves('continue'), 'breakpoint:3');
    assert.deepEqual([editor.frames[0].source?.name, editor.stopped.hitBreakpointIds], ['late.lua', [placed[0].id]]);
    assert.equal(await editor.moves('continue'), 'exit:0');
  });

  it('has conditions, hit counts and log messages', async () => {
    const program = lines(
      'for i = 1, 5000 do',
      '  local a = i',
      '  local b = i',
      '  local c = i',
      'end',
      'print "end"',
    );
    const setup = at(
      { line: 2, condition: 'i == 4000' },
      { line: 3, hitCondition: '7' },
      { line: 4, hitCondition: '% 2000', logMessage: 'b is {b}, {#{1, 2}}, {b.x.y}' },
      { line: 6, condition: 'nothing()' },
    );
    const editor = await stoppedAt('breakpoint:3', program, setup);
    assert.equal(await editor.value('i'), '7');
    assert.equal(await editor.moves('continue'), 'breakpoint:2');
    assert.equal(await editor.value('i'), '4000');
    assert.equal(await editor.moves('continue'), 'breakpoint:6');
    assert.match(
      editor.output.console,
      /^b is 2000, 2, <.*index.*>\nb is 4000, .*\nThe condition 'nothing\(\)' failed/,
    );
  });

  it('pauses a hot loop, and sets and removes breakpoints in it', async () => {
    const editor = await new Editor(HOT).begin();
    await editor.written(/hot/);
    await assert.rejects(editor.stack(1), /not stopped/);
    await editor.pauseRequest({ threadId: 1 });
    assert.match(await editor.halt(), /^pause:/);
    assert.equal(await editor.value('total >= 3e6', editor.frames.length - 1), 'true');
    await editor.continueRequest({ threadId: 1 });
    await editor.breakAt([3]);
    assert.equal(await editor.halt(), 'breakpoint:3');
    assert.equal(await editor.value('sum - a'), '1');
    await editor.breakAt([]);
    await editor.value('going = false', 1, 'repl');
    assert.equal(await editor.moves('continue'), 'exit:0');
    assert.equal(editor.output.stdout, 'hot\ndone\n');
  });

  it('steps into and out of compiled code, and assigns there', async () => {
    const editor = await stoppedAt(
      'breakpoint:7',
      HOT.replace('3e6', '0').replace('1, math', '1, 1e5 or math'),
      at({ line: 7, hitCondition: '3000' }),
    );
    assert.equal(await editor.moves('stepIn', 'next'), 'step:2 step:3');
    await editor.setVariableRequest({
      variablesReference: await editor.scope('Locals'),
      name: 'sum',
      value: 'a + 0.5',
    });
    assert.equal(await editor.moves('stepOut', 'next', 'next', 'next', 'next'), 'step:8 step:9 step:6 step:7 step:8');
    assert.equal(await editor.value('total'), '3000.5');
  });

  for (const std of allVersions) {
    it(`steps across pcall, metamethods, tail calls and coroutines in ${std}`, async () => {
      const program = lines(
        'local function leaf(n)',
        '  return n + 1',
        'end',
        'local function tail(n)',
        '  return leaf(n)',
        'end',
        'local object = setmetatable({}, { __index = function(_, key)',
        '  return key',
        'end })',
        'local worker = coroutine.wrap(function()',
        '  coroutine.yield(1)',
        '  local resumed = true',
        'end)',
        'pcall(tail, 1)',
        'local field = object.x',
        'worker()',
        'pcall(function() tail(1) error "caught" end)',
        'worker()',
        'print(_VERSION, field)',
      );
      const editor = await stoppedAt('breakpoint:14', program, { std, ...at(14) });
      assert.equal(await editor.moves('stepIn', 'stepIn', 'stepOut'), 'step:5 step:2 step:15');
      assert.equal(await editor.moves('stepIn', 'next', 'stepIn'), 'step:8 step:16 step:11');
      assert.equal(await editor.moves('next', 'next', 'stepIn', 'stepOut'), 'step:17 step:18 step:12 step:19');
      await editor.value('field = field .. type(leaf) .. tostring(undefined)', 0, 'repl');
      assert.equal(await editor.moves('next'), 'exit:0');
      assert.equal(editor.output.stdout, `Lua ${std}\txfunctionnil\n`);
    });
  }

  it('steps over a recursion', async () => {
    const program = lines(
      'local function down(n)',
      '  if n > 0 then down(n - 1) end',
      '  return n',
      'end',
      'down(5000)',
    );
    const editor = await stoppedAt('breakpoint:2', program, at({ line: 2, hitCondition: '2' }));
    assert.equal(await editor.moves('next'), 'step:3');
    assert.equal(await editor.value('n'), '4999');
  });

  const FAULTY = lines(
    'local function fail(why) local kept = why',
    '  return kept.x.y end',
    'print(pcall(fail, "caught"))',
    'coroutine.resume(coroutine.create(fail), "resumed")',
    'pcall(coroutine.wrap(fail), "wrapped")',
    'coroutine.wrap(fail)("uncaught")',
  );

  it('stops at an uncaught error, with its frames', async () => {
    const editor = await stoppedAt('exception:2', FAULTY, { filters: ['uncaught'] });
    assert.equal(await editor.value('kept'), '"uncaught"');
    const { body } = await editor.exceptionInfoRequest({ threadId: editor.stopped.threadId! });
    assert.deepEqual(
      [body.breakMode, body.description],
      ['unhandled', "main.lua:2: attempt to index a nil value (field 'x')"],
    );
    assert.equal(await editor.moves('continue'), 'exit:1');
    assert.match(editor.output.stderr, /main.lua:6: main.lua:2: attempt to index/);
  });

  it('stops at all errors, once each', async () => {
    const editor = await stoppedAt('exception:2', FAULTY, { filters: ['all', 'uncaught'] });
    const seen = [];
    do seen.push(await editor.value('kept'));
    while ((await editor.moves('continue')) !== 'exit:1');
    assert.equal(seen.join(), '"caught","resumed","wrapped","uncaught"');
    assert.match(editor.output.stdout, /^false\tmain.lua:2: attempt/);
  });

  it('stops at a stack overflow', async () => {
    const editor = await new Editor('local function f(n)\n return 1 + f(n + 1) end f(1)').begin({
      filters: ['uncaught'],
    });
    const { body } = await editor.waitForEvent('stopped', 60_000);
    assert.match(body.text, /stack overflow/);
    const { stackFrames, totalFrames } = (await editor.stackTraceRequest({ threadId: 1, levels: 20 })).body;
    assert.deepEqual([stackFrames.length, totalFrames! > 100_000], [20, true]);
  });

  it("leaves a program's own hook its events", async () => {
    const program = lines(
      'local seen, count = {}, 0',
      'local function show() return 1 end',
      'debug.sethook(function(_, line) count = count + 1; seen[line] = true end, "l")',
      'for i = 1, 20000 do',
      '  local x = i',
      'end',
      'debug.sethook()',
      'print(count, seen[2], seen[5])',
    );
    const editor = await stoppedAt('breakpoint:5', program, at({ line: 5, condition: 'i == 19000' }));
    assert.equal(await editor.value('show()'), '1');
    assert.equal(await editor.moves('continue'), 'exit:0');
    assert.equal(editor.output.stdout, '40002\tnil\ttrue\n');
  });

  itWith(['/usr/bin/busted'], 'stops in a spec of busted', async () => {
    const spec = lines(
      'describe("sum", function()',
      '  it("adds", function()',
      '    local sum = 2',
      '    assert.equal(3, sum)',
      '  end)',
      'end)',
    );
    const setup = {
      program: '/usr/bin/busted',
      env: { LUA_PATH: '/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua' },
      breakpoints: { 'spec/sum_spec.lua': [4] },
      filters: ['uncaught'],
    };
    const editor = await stoppedAt('breakpoint:4', { 'spec/sum_spec.lua': spec }, setup);
    await editor.value('sum = sum + #type(it) - 7', 0, 'repl');
    assert.equal(await editor.moves('continue'), 'exit:0');
    assert.match(editor.output.stdout, /1 success \/ 0 failures/);
  });
});
