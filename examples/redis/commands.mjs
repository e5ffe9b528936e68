// A few of Redis's commands for strings, hashes and lists, on data in memory. Each takes strings, and throws its error.
const OK = { ok: 'OK' };

function integer(text) {
  if (!/^-?\d+$/.test(text)) throw new Error('ERR value is not an integer or out of range');
  return Number(text);
}

/** @param now gives the time in milliseconds */
export function createCommands(now) {
  const entries = new Map();

  function entryOf(key) {
    if (entries.get(key)?.expiry <= now()) entries.delete(key);
    return entries.get(key);
  }

  /** The value of a key, which must be of this kind. If there is none, it gets `initial`. */
  function valueOf(key, kind, initial) {
    if (entryOf(key) === undefined && initial !== undefined) entries.set(key, { kind, value: initial });
    const entry = entries.get(key);
    if (entry === undefined || entry.kind === kind) return entry?.value;
    throw new Error('WRONGTYPE Operation against a key holding the wrong kind of value');
  }

  function add(key, amount) {
    const sum = integer(valueOf(key, 'string', '0')) + amount;
    entries.get(key).value = String(sum);
    return sum;
  }

  function expire(key, milliseconds) {
    if (entryOf(key) === undefined) return 0;
    entries.get(key).expiry = now() + milliseconds;
    return 1;
  }

  function timeLeft(key, unit) {
    const entry = entryOf(key);
    return entry === undefined ? -2 : entry.expiry === undefined ? -1 : Math.round((entry.expiry - now()) / unit);
  }

  return {
    get: (key) => valueOf(key, 'string'),
    set(key, value, ...options) {
      let expiry;
      while (options.length > 0) {
        const option = options.shift().toUpperCase();
        if (option === 'EX' || option === 'PX')
          expiry = now() + integer(options.shift()) * (option === 'EX' ? 1000 : 1);
        else if (option !== 'NX' && option !== 'XX') throw new Error('ERR syntax error');
        else if ((entryOf(key) === undefined) === (option === 'XX')) return undefined;
      }
      entries.set(key, { kind: 'string', value, expiry });
      return OK;
    },
    incr: (key) => add(key, 1),
    incrby: (key, amount) => add(key, integer(amount)),
    del: (...keys) => keys.filter((key) => entryOf(key) && entries.delete(key)).length,
    exists: (...keys) => keys.filter(entryOf).length,
    expire: (key, seconds) => expire(key, integer(seconds) * 1000),
    pexpire: (key, milliseconds) => expire(key, integer(milliseconds)),
    ttl: (key) => timeLeft(key, 1000),
    pttl: (key) => timeLeft(key, 1),
    hget: (key, field) => valueOf(key, 'hash')?.get(field),
    hgetall: (key) => [...(valueOf(key, 'hash') ?? [])].flat(),
    hset(key, ...pairs) {
      if (pairs.length === 0 || pairs.length % 2) throw new Error("ERR wrong number of arguments for 'hset' command");
      const hash = valueOf(key, 'hash', new Map());
      const before = hash.size;
      while (pairs.length > 0) hash.set(pairs.shift(), pairs.shift());
      return hash.size - before;
    },
    rpush: (key, first, ...others) => valueOf(key, 'list', []).push(first, ...others),
    llen: (key) => valueOf(key, 'list')?.length ?? 0,
    lrange: (key, first, last) => (valueOf(key, 'list') ?? []).slice(integer(first), integer(last) + 1 || undefined),
    lpop(key) {
      const list = valueOf(key, 'list');
      if (list?.length === 1) entries.delete(key);
      return list?.shift();
    },
  };
}
