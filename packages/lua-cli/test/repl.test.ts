import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describeWith, temporaryFolder } from '../../../test/support';
import { Terminal } from './terminal';

const UP = '\x1b[A';
const DOWN = '\x1b[B';
const SEARCH = '\x12';
const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;

describeWith(['python3', '/dev/ptmx'], 'the REPL on a terminal', () => {
  let terminal: Terminal;

  async function start(args: string[] = [], env: NodeJS.ProcessEnv = {}) {
    terminal = new Terminal(args, env);
    return terminal.expect(/^> $/m);
  }

  /** Enters each line, and checks what it shows. */
  async function converse(...steps: [line: string, shown: string | RegExp][]) {
    for (const [line, expected] of steps) {
      const shown = await terminal.enter(line);
      if (typeof expected === 'string') assert.equal(shown, expected, line);
      else assert.match(shown, expected);
    }
  }

  afterEach(() => terminal.stop());

  it('evaluates expressions and statements, and ends at Ctrl-D with the state closed', async () => {
    assert.match(await start(), /^Lua 5\.4/);
    await converse(
      ['1 + 1, "é", nil', '2\té\tnil'],
      ['for i = 1, 2 do', ''],
      ['print(i) end', '1\n2'],
      ['1 +', ''],
      ['2', '3'],
      ['tostring(1);', ''],
      ['error("oops")', /^stdin:1: oops\nstack traceback:\n.*\n\tstdin:1: in main chunk\n\t\[C\]: in \?$/],
      ['x = = 1', "stdin:1: unexpected symbol near '='"],
      ['g = setmetatable({}, { __gc = function() print("closed") end })', ''],
    );
    terminal.send('\x04');
    await terminal.expect(/^closed$/m);
    assert.equal(await terminal.status, 0);
  });

  it('keeps top-level locals, shared with the closures that captured them', async () => {
    await start(['--jit=always']);
    await converse(
      ['local n = 1; local function get() return n end', ''],
      ['get(), _G.n', '1\tnil'],
      ['n = n + 1', ''],
      ['get()', '2'],
      ['local n = "new"', ''],
      ['n, get()', 'new\t2'],
      ['do local inner = 1 end', ''],
      ['inner', 'nil'],
      ['local k <const> = 5', ''],
      ['k = 6', /attempt to assign to const variable 'k'/],
      ['local weak = setmetatable({}, { __mode = "v" }); local held = {}; weak[1] = held', ''],
      ['collectgarbage(), k, #weak', '0\t5\t1'],
    );
  });

  it('shows tables, within limits', async () => {
    await start();
    await converse(
      [
        '{ 1, "a\\n", z = {}, a = true, [2.5] = 1.0, ["end"] = 0 }',
        '{ 1, "a\\n", [2.5] = 1.0, a = true, ["end"] = 0, z = {} }',
      ],
      ['t = {} t.self = t', ''],
      ['t', '{ self = <cycle> }'],
      ['{{{{{{1}}}}}}', '{ { { { {...} } } } }'],
      ['{ ("x"):rep(300):byte(1, -1) }', /^\{\n {2}120, 120,[^]*\.\.\. 200 more\n\}$/],
      ['{ setmetatable({}, { __tostring = function() return "mine" end }) }', '{ mine }'],
      ['setmetatable({}, { __tostring = function() error("bad", 0) end })', '<error in __tostring: bad>'],
    );
  });

  it('completes globals, locals, fields and methods without running code', async () => {
    await start(['-i', '-e', 'o = setmetatable({ size = 1 }, { __index = { shout = function() return "hey" end } })']);
    await converse(
      ['stri\t.rev\t("ab")', 'ba'],
      ['o:s\t()', 'hey'],
      ['local wordy = "x"', ''],
      ['word\t:upp\t()', 'X'],
      ['trap = setmetatable({}, { __index = function() ran = true end })', ''],
      ['trap.a.\t\x15ran', 'nil'],
    );
  });

  it('keeps history across runs', async () => {
    const env = { PERILUNE_HISTORY: join(temporaryFolder(), 'history') };
    await start([], env);
    await converse(['6 * 7', '42'], ['1 + -- a comment', ''], ['2', '3']);
    terminal.send('\x04');
    await terminal.status;
    await start([], env);
    terminal.send(`${UP}\r`);
    await terminal.expect(/1 \+ -- a comment\n(\| )?2\n3\n> $/);
    await converse([`6${UP}`, '42']);
  });

  it('recalls a whole entry of several lines for editing, and searches the history', async () => {
    await start();
    await converse(['"apple" .. 1', 'apple1'], ['"pear"', 'pear'], ['"apple" .. 2', 'apple2']);
    await converse(['100 + -- more', ''], ['20', '120']);
    terminal.send(`${UP}${UP}${DOWN}0\r`);
    await terminal.expect(/^300\n> $/m);
    await converse(
      [`${SEARCH}app`, 'apple2'],
      [`${SEARCH}app${SEARCH}`, 'apple1'],
      [`${SEARCH}pex\x7fa\x05 .. "s"`, 'pears'],
      [`5${SEARCH}pear\x07 + 1`, '6'],
    );
    terminal.send(`${SEARCH}zz`);
    await terminal.expect(/\(no match 'zz'\) $/);
  });

  it('keeps the last result in _, unless that is a library, and says how to leave', async () => {
    await start();
    await converse(
      ['6 * 7, 0', '42\t0'],
      ['x = _', ''],
      ['_ + 1', '43'],
      ['local _, problem = pcall(error)', ''],
      ['x', '42'],
      ['_', '42'],
      ['_ = { version = 1 }', ''],
      ['x', '42'],
      ['_.version', '1'],
      ['exit', /^To leave, press Ctrl-D/],
      ['quit()', /^To leave/],
      ['help', /Ctrl-R searches.*\nTo leave/],
      ['help = 1', ''],
      ['help', '1'],
    );
    terminal.send('\x03');
    await terminal.expect(/\^C\nTo leave.*\n> $/);
  });

  it('completes the names of modules', async () => {
    const folder = temporaryFolder({ 'shop/basket.lua': 'return "basket"', 'tools/init.lua': 'return "tools"' });
    await start([], { LUA_PATH: `${folder}/?.lua;${folder}/?/init.lua` });
    await converse(
      ['(require "sh\tb\t")', 'basket'],
      ["(require('too\t'))", 'tools'],
      ['require("cjson.s\t").encode(1)', '1'],
      ['"sh\t"', 'sh'],
    );
  });

  it('takes a pasted block as one chunk, tabs and all', async () => {
    await start();
    terminal.send(paste('local s = "a\tb"\r\t.. "c"\rprint(#s)\r'));
    await terminal.expect(/^4\n> $/m);
    terminal.send(paste('y = 2\ry * 4\r'));
    await terminal.expect(/^8\n> $/m);
  });

  it('cancels a line, a loop or a read at Ctrl-C, and keeps the state', async () => {
    await start();
    await converse(['local kept = 7', ''], ['if true then', '']);
    terminal.send('junk\x03');
    await terminal.expect(/\^C\n> $/);
    for (const blocker of ['while true do end', 'io.read()', 'os.execute("echo started; sleep 60")']) {
      terminal.send(`${blocker.includes('started') ? '' : 'print("started") '}${blocker}\r`);
      await terminal.expect(/^started\n/m);
      await setTimeout(200);
      terminal.send('\x03');
      await terminal.expect(/interrupted![^]*\n> $/);
    }
    await converse(['kept', '7']);
  });

  it('lets a script read from the terminal', async () => {
    await start();
    terminal.send('io.write("name? ") return io.read():upper()\r');
    await terminal.expect(/^name\? /m);
    terminal.send('ada\r');
    await terminal.expect(/^ADA\n> $/m);
    terminal.send('io.read("n") + 1\r41\r');
    await terminal.expect(/^42\n> $/m);
  });

  it('colours code and values, unless NO_COLOR is set', async () => {
    await start();
    await converse(['not 12', 'false']);
    assert.ok(terminal.raw.includes('\x1b[35mnot\x1b[39m \x1b[33m12'));
    terminal.stop();
    await start([], { NO_COLOR: '1' });
    await converse(['not 12', 'false']);
    assert.doesNotMatch(terminal.raw, /\x1b\[\d+m/);
  });

  it('runs Lua 5.3', async () => {
    assert.match(await start(['--std=5.3']), /^Lua 5\.3/);
    await converse(['local v = _VERSION', ''], ['v', 'Lua 5.3']);
  });
});
