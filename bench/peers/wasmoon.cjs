// Runs a script on wasmoon: node wasmoon.cjs <its entry file> <script>
const { readFileSync } = require('node:fs');

const [entry, script] = process.argv.slice(2);
const { LuaFactory } = require(entry);

new LuaFactory().createEngine().then((engine) => engine.doStringSync(readFileSync(script, 'utf8')));
