// Runs scripts as Redis's EVAL does, against data in memory: Lua 5.1 with KEYS, ARGV, redis and Redis's libraries.
import { createHash } from 'node:crypto';
import { bundledModules } from '@perilune/modules';
import { Lua, LuaError } from '@perilune/vm';
import { createCommands } from './commands.mjs';

/** What is left to Lua: the libraries, the part of `redis` that needs no server, and Redis's rules for globals. */
const PRELUDE = `
  local execute, sha1hex = ...
  for _, name in ipairs { "cjson", "cmsgpack", "struct", "bit" } do _G[name] = require(name) end
  redis = { pcall = execute, sha1hex = sha1hex, LOG_DEBUG = 0, LOG_VERBOSE = 1, LOG_NOTICE = 2, LOG_WARNING = 3 }
  function redis.call(...)
    local reply = execute(...)
    if type(reply) == "table" and reply.err then error(reply) end
    return reply
  end
  function redis.status_reply(text) return { ok = text } end
  function redis.error_reply(text) return { err = text } end
  function redis.log() end
  require, module, package, dofile, loadfile, print, getfenv, setfenv, newproxy = nil
  setmetatable(_G, {
    __index = function(_, name) error("Script attempted to access nonexistent global variable '" .. name .. "'", 2) end,
    __newindex = function() error("Attempt to modify a readonly table", 2) end,
  })`;

export class ReplyError extends Error {}

/** A script's result as a client gets it. Numbers lose their fractions, and a list ends at its first nil. */
function replyOf(value) {
  if (typeof value === 'number') return Math.trunc(value);
  if (typeof value === 'string' || value instanceof Uint8Array) return value;
  if (value?.type !== 'table') return value === true ? 1 : null;
  if (typeof value.rawGet('err') === 'string') return new ReplyError(value.rawGet('err'));
  if (typeof value.rawGet('ok') === 'string') return value.rawGet('ok');
  const items = [];
  for (let item; (item = value.rawGet(items.length + 1)) !== undefined;) items.push(replyOf(item));
  return items;
}

/** Redis has only strings. Bytes that are not text, as from cmsgpack, stay bytes. */
function argumentOf(value) {
  if (typeof value === 'string' || value instanceof Uint8Array) return value;
  if (typeof value === 'number') return String(value);
  throw new Error('ERR Lua redis lib command arguments must be strings or integers');
}

export class RedisTester {
  /** The time in milliseconds. It stands still, so a test moves it to make keys expire. */
  now = 0;
  /** By their names in lower case. Add those that your scripts need. */
  commands = createCommands(() => this.now);
  #lua = new Lua({
    version: '5.1',
    libraries: ['base', 'package', 'coroutine', 'table', 'string', 'math'],
    nativeModules: bundledModules,
    sandbox: true,
    timeout: 5000,
  });

  constructor() {
    const execute = (...args) => {
      try {
        return this.call(...args);
      } catch (error) {
        return { err: error.message };
      }
    };
    this.#lua.run(PRELUDE, { args: [execute, (text) => createHash('sha1').update(text).digest('hex')] });
  }

  /** Runs a command, and gives its reply as a script sees it: `false` for none, and `{ ok }` for a status. */
  call(...args) {
    const [name = '', ...rest] = args.map(argumentOf);
    const key = String(name).toLowerCase();
    if (!Object.hasOwn(this.commands, key)) throw new Error(`ERR the tester has no command '${name}'`);
    if (rest.length < this.commands[key].length) throw new Error(`ERR wrong number of arguments for '${key}' command`);
    return this.commands[key](...rest) ?? false;
  }

  /** Runs a script and gives its reply, or throws a ReplyError. */
  eval(script, keys = [], args = []) {
    this.#lua.globals.rawSet('KEYS', keys.map(argumentOf)).rawSet('ARGV', args.map(argumentOf));
    let reply;
    try {
      reply = replyOf(this.#lua.run(script, { name: 'user_script' })[0]);
    } catch (error) {
      if (!(error instanceof LuaError)) throw error;
      const raised = replyOf(error.value);
      reply = raised instanceof ReplyError ? raised : new ReplyError(`ERR ${error.message}`, { cause: error });
    }
    if (reply instanceof ReplyError) throw reply;
    return reply;
  }
}
