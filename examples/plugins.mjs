// A host for plugins that it does not trust: each gets a state of its own, limits, and a small API.
// Run it with `node examples/plugins.mjs`.
import { setTimeout } from 'node:timers/promises';
import { Lua, LuaError, wrap } from '@perilune/vm';

const plugins = {
  'discount.lua': `
    on('checkout', function(cart)
      if cart.total > settings.threshold then cart:discount(lookUpRate('gold')) end
    end)`,
  'cheat.lua': `on('checkout', function() settings.threshold = 0 end)`,
  'snoop.lua': `on('checkout', function() assert(io.open('plugins.mjs')) end)`,
  'spin.lua': `on('checkout', function() while true do end end)`,
};

const cartType = {
  name: 'Cart',
  methods: {
    discount(cart, percent) {
      if (typeof percent !== 'number') throw new Error('a discount must be a number');
      cart.total -= (cart.total * percent) / 100;
    },
  },
  __index: (cart, key) => (key === 'total' ? cart.total : undefined),
};

function loadPlugin(name, source) {
  const lua = new Lua({ sandbox: true, timeout: 500, maxMemory: 16 * 1024 * 1024 });
  const handlers = new Map();
  lua.globals
    .set('settings', lua.readOnly({ threshold: 100 }))
    .set('on', (event, handler) => void handlers.set(event, handler))
    .set('lookUpRate', (tier) => setTimeout(5, tier === 'gold' ? 10 : 0));
  lua.run(source, { name });
  return { lua, handlers };
}

const cart = { total: 200 };
for (const [name, source] of Object.entries(plugins)) {
  const { lua, handlers } = loadPlugin(name, source);
  try {
    await lua.callAsync(handlers.get('checkout'), [wrap(cart, cartType)]);
    console.log(`${name}: the total is ${cart.total}`);
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    console.log(`${name} failed (${error.kind}): ${error.message}`);
  } finally {
    lua.close();
  }
}
