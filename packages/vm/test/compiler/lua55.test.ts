// Lua 5.5 is seldom installed, so some of its chunks are kept here.
import assert from 'node:assert/strict';
import { compile, dump, undump, VarargLocal } from '../../src/bytecode';

/** A source, and what `string.dump` of Lua 5.5.0 makes of it under the name `=test`, in Base64. */
const CHUNKS = [
  [
    'global<const> *; global x, y = 1 << 2, -3000000; global function f(a, ...t) return t[a], t.n, 1 << a, a << 1, ... end',
    'G0x1YVUAGZMNChoKBIip//8EeFY0EgiIqf///////wgAAAAAACh3wAEAAAABAw4AUwAAAAGAAYCDAAEACwEAAVIBAQAPAAEBiwAAANKAAAAP' +
      'AAAATwAAAIsAAAPSAAIADwADAEYAAQEEBAJ4AAQCeQADgu6afwQCZgABAQAAAQEBAQEHCwAAAFMAAABRAQEAgwEAANEBAQMgAgCAL4CAEKEC' +
      'AH4vAIAQUAMBAEYBAAJGAQECAQQCbgAAAAY9dGVzdAALAAAAAAAAAAAAAAAAAgJhAAALAnQAAQsAAAUOAQAAAAAAAAAAAAAAAAAAAAEFX0VO' +
      'VgA=',
  ],
  [
    "local function f(...t) t.n = 0; return function() return t end, ... end; local <const> a, b = 1, 'one'; return b, 'one'",
    'G0x1YVUAGZMNChoKBIip//8EeFY0EgiIqf///////wgAAAAAACh3wAEAAAABBAcAUwAAAE8AAACBAACAAwEAAIMBAABGAQMBRgEBAQEEBG9u' +
      'ZQABAQAAAQEBAAIDBwAAUwAAAIMAAAAQgAEBzwAAAFCBAADGgAAAxoABAAIEAm4AAwAAAQEBAAACAwAJAAAASAACAEcAAQAAAQEAAgAGPXRl' +
      'c3QAAwAAAAAAAQJ0AAADBwAAAAAAAAAAAQAEAQcAAAMHAQAAAAAAAAACAmYAAgcCYQADBwEFX0VOVgA=',
  ],
  [
    'for k, v in f do local c <close> = v; if k then break end; for i = 1, 2.5 do goto next; ::next:: end; g = function() return c end end',
    'G0x1YVUAGZMNChoKBIip//8EeFY0EgiIqf///////wgAAAAAACh3wAEAAAABCRgAUwAAAAsAAACIAAIASwAIAIACBAC3AgAAwgEAALgAAIA2' +
      'AAAAOAYAgAEDAICDgwAAAQQAgEoDAQA4AACANgABAEmDAQBPAwAADwACBrYCAABMAAACTQAJADYAAABGgAEBAwQCZgATAAAAAAAABEAEAmcA' +
      'AQEAAAEBAQAAAgMAAAAJAAAASAACAEcAAQAAAQEFAwAGPXRlc3QAAwAAAAAAAQJjAAADGAEAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAJDChm' +
      'b3Igc3RhdGUpAAMXAAUDFwAFAxcCawAEFAJ2AAQUAAQFFAAFDREABQ0RAmkADhABBV9FTlYA',
  ],
  [
    `local t = {1, 2, x = 0x1p60, y = 0x1p60}${'\n'.repeat(300)}return t:${'m'.repeat(41)}()`,
    'G0x1YVUAGZMNChoKBIip//8EeFY0EgiIqf///////wgAAAAAACh3wAEAAAABBA4AUwAAABMAggBUAAAAgQAAgAGBAIASgAABEoACA04AAgCD' +
      'AQIAAAEAAIwAAAPFAAIBxgAAAcYAAQEFBAJ4ABMAAAAAAACwQwQCeQATAAAAAAAAsEMUKm1tbW1tbW1tbW1tbW1tbW1tbW1tbW1tbW1tbW1t' +
      'bW1tbW1tbW1tbW1tAAEBAAAABj10ZXN0AA4BAAAAAAAAAIAAAAAAAAEACAAAAC0BAAABAnQACA4BBV9FTlYA',
  ],
];

describe('the 5.5 compiler', () => {
  it("gives the reference's chunks, and loads them", () => {
    for (const [source, encoded] of CHUNKS) {
      assert.equal(btoa(dump(compile(source, '=test', '5.5'), false)), encoded, source);
      assert.equal(btoa(dump(undump(atob(encoded), '=test'), false)), encoded, source);
    }
  });

  it('makes a vararg table only for a function that does more than read its fields', () => {
    const made = (body: string) => compile(`return function(...t) ${body} end`, '=test', '5.5').protos[0].varargLocal;
    for (const body of ['', 'return ...', 'return t.n, t[t.n]']) assert.equal(made(body), VarargLocal.Nil, body);
    for (const body of ['return t', 't.n = 1', 'return (t).n', 't:m()', 'return function() return t.n end'])
      assert.equal(made(body), VarargLocal.Table, body);
  });
});
