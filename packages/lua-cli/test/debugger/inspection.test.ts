import assert from 'node:assert/strict';
import { at, closeEditors, Editor, lines, stoppedAt } from './editor';

const PROGRAM = lines(
  'local function trap() error "ran" end',
  'local object = setmetatable({ 10, 20, key = "caf\xc3\xa9\\n\\255", [1.5] = true }, { __tostring = trap, __index = trap, __pairs = trap, __len = trap })',
  'local long = {} for i = 1, 2500 do long[i] = i end',
  'local sleeper = coroutine.create(function(dream) coroutine.yield() end) coroutine.resume(sleeper, "sheep")',
  'local count = 1; answer = 42',
  'local function inner(first, ...)',
  '  local shadowed = 1; local shadowed = count',
  '  return shadowed, ...',
  'end',
  'print(coroutine.wrap(function(outer) return select(2, pcall(inner, "a", "b", nil)) end)("o"))',
  'print(count, answer, rawget(object, "key"))',
);

describe('a stopped program', () => {
  let editor: Editor;
  const reference = async (expression: string) => {
    const [{ id: frameId }] = (await editor.stack(1)).slice(-1);
    return (await editor.evaluateRequest({ expression, frameId, context: 'hover' })).body;
  };
  before(async () => (editor = await stoppedAt('breakpoint:8', PROGRAM, at(8))));
  after(closeEditors);

  it('shows its stack and its coroutines', async () => {
    assert.deepEqual(
      editor.frames.map(({ name, line }) => `${name}:${line}`),
      ['function <main.lua:6>:8', 'pcall [C]:0', 'function <main.lua:10>:10'],
    );
    const { threads } = (await editor.threadsRequest()).body;
    assert.deepEqual(
      threads.map(({ name }) => name.replace(/: 0x\w+/, '')),
      ['main', 'thread (running)', 'thread (suspended)'],
    );
    assert.equal((await editor.stack(threads[0].id)).at(-1)?.name, 'main chunk');
    const [, asleep] = await editor.stack(threads[2].id);
    assert.equal(await editor.list(await editor.scope('Locals', asleep.id)), 'dream="sheep"');
    assert.match(
      await editor.list((await reference('sleeper')).variablesReference),
      /^\(status\)=suspended .*, line 4$/,
    );
  });

  it('shows locals, varargs, upvalues and globals', async () => {
    assert.equal(await editor.list(await editor.scope('Locals')), 'first="a" shadowed=1');
    assert.equal(await editor.list(await editor.scope('Varargs')), '[1]="b" [2]=nil');
    assert.equal(await editor.list(await editor.scope('Upvalues')), 'count=1');
    assert.match(await editor.list(await editor.scope('Globals')), / answer=42/);
  });

  it('shows a table and its metatable without running it', async () => {
    const { variablesReference } = await reference('object');
    assert.equal(
      await editor.list(variablesReference),
      '[1]=10 [2]=20 (metatable)=table key="café\\n\\255" [1.5]=true',
    );
    assert.equal(await editor.list(variablesReference, { filter: 'named', start: 1, count: 1 }), 'key="café\\n\\255"');
    assert.equal((await reference('object.missing')).result, 'nil');
    await assert.rejects(reference('trap()'), /only variables/);
  });

  it('shows a long table in pages', async () => {
    const { variablesReference, indexedVariables } = await reference('long');
    assert.equal(indexedVariables, 2500);
    assert.equal(
      await editor.list(variablesReference, { filter: 'indexed', start: 2000, count: 2 }),
      '[2001]=2001 [2002]=2002',
    );
    const more = (await editor.items(variablesReference)).at(-1)!;
    assert.equal(await editor.list(more.variablesReference, { count: 1 }), '[1001]=1001');
  });

  it('evaluates in any frame, and survives what goes wrong', async () => {
    assert.equal(await editor.value('first, count + answer, ...'), '"a", 43, "b", nil');
    assert.equal(await editor.value('outer', 2), '"o"');
    await assert.rejects(editor.value('first +'), /near <eof>/);
    await assert.rejects(editor.value('error "{oops}"'), /evaluation:1: \{oops\}/);
    await assert.rejects(editor.value('coroutine.yield()'), /attempt to yield/);
    await assert.rejects(editor.value('(function() while true do pcall(type) end end)()'), /stopped after 2 s/);
    await assert.rejects(editor.items(1e6), /no variables/);
    await assert.rejects(editor.scopesRequest({ frameId: -1 }), /no frame/);
  });

  it('assigns every kind of variable', async () => {
    const set = (variablesReference: number, name: string, value: string) =>
      editor.setVariableRequest({ variablesReference, name, value });
    assert.equal((await set(await editor.scope('Locals'), 'shadowed', 'first:rep(2)')).body.value, '"aa"');
    await set(await editor.scope('Varargs'), '[2]', '2.0');
    await set(await editor.scope('Upvalues'), 'count', '7');
    await set(await editor.scope('Globals'), 'answer', 'count');
    await set((await reference('object')).variablesReference, 'key', '"new"');
    await assert.rejects(set(await editor.scope('Locals'), 'absent', '1'), /cannot be assigned/);
    assert.equal(await editor.moves('continue'), 'exit:0');
    assert.equal(editor.output.stdout, 'aa\tb\t2.0\n7\t7\tnew\n');
  });
});
