// @ts-check
// A priority queue as a userdata. The module imports only types: all that it runs comes from `lua`.
/** @import { LuaValue, NativeModule, Task } from '@perilune/vm/native' */

class Queue {
  /** @type {{ value: LuaValue, priority: number }[]} */
  entries = [];

  /** The collector walks this, to know that the values are in use. */
  *[Symbol.iterator]() {
    for (const { value } of this.entries) yield value;
  }
}

/** @type {NativeModule} */
module.exports = (lua) => {
  /** @param {LuaValue} self */
  const checkQueue = (self) => lua.checkUserdata(self, 1, Queue, 'Queue');

  /**
   * What calls Lua is a generator, which yields each call.
   * @param {Queue} queue
   * @param {LuaValue} visit
   * @returns {Task}
   */
  function* drain({ entries }, visit) {
    for (let entry = entries.shift(); entry !== undefined; entry = entries.shift()) {
      yield lua.call(visit, entry.value, lua.float(entry.priority));
    }
    return lua.none();
  }

  const metatable = lua.newMetatable('Queue', {
    __len: (self) => checkQueue(self).entries.length,
    __tostring: (self) => `queue of ${checkQueue(self).entries.length}`,
    __index: lua.newModule({
      push: (self, value, rank) => {
        const { entries } = checkQueue(self);
        const priority = lua.checkDouble(rank, 3);
        entries.splice(entries.findLastIndex((entry) => entry.priority <= priority) + 1, 0, { value, priority });
        return self;
      },
      drain: (self, visit) => lua.perform(drain(checkQueue(self), lua.checkFunction(visit, 2))),
    }),
  });

  return lua.newModule({
    new: () => {
      const queue = new Queue();
      return lua.newUserdata(queue, metatable, queue);
    },
  });
};
