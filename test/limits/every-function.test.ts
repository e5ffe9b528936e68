// Limits as a property of every native function. Functions written in Lua pay for their own turns and calls.
import assert from 'node:assert/strict';
import type { NativeFunction } from '../../packages/vm/src/runtime/state/functions';
import { entries } from './entries';
import type { Entry } from './entries';
import { Scales } from './scales';
import type { Measures } from './scales';
import { versionEntries } from './version-entries';

const ROOM = 1 << 19;
/** What a call may keep without having counted it. */
const SLACK = 16 << 10;
const FEWEST_LOOKS = 4;

function outcomeOf({ completion }: Measures): string {
  if (completion.kind === 'halt') return completion.halt.message;
  return String(completion.kind === 'error' ? completion.value : completion.values.at(-1)).slice(0, 80);
}

function check(scales: Scales, callee: NativeFunction, entry: Entry): void {
  const { pays = [], pauses = [], glances = [], refuses = [] } = entry;
  assert.ok(pays.length + pauses.length + glances.length > 0, 'it has no large input');
  for (const args of [...pays, ...pauses, ...glances]) {
    const measures = scales.measure(callee, args);
    const { isDrained, looks, counted, kept } = measures;
    const title = `(${args}), which gives ${outcomeOf(measures)},`;
    assert.equal(isDrained, !glances.includes(args), `${title} ${isDrained ? 'pays too much' : 'does not pay'}`);
    if (pauses.includes(args)) assert.ok(looks >= FEWEST_LOOKS, `${title} calls the monitor only ${looks} times`);
    // A value that was handed in and back is weighed once for each reference, and a collection resets the count.
    if (counted >= 0) assert.ok(kept <= counted * 2 + SLACK, `${title} keeps ${kept} bytes but counts ${counted}`);
  }
  for (const args of refuses) {
    const measures = scales.measure(callee, args, ROOM);
    assert.equal(outcomeOf(measures), 'not enough memory', `(${args})`);
    assert.ok(measures.counted <= scales.vm.heap.bytes * 3 + ROOM, `(${args}) makes ${measures.counted} bytes first`);
  }
}

/** Before 5.4, the methods of files are in their metatable. */
const hasEntry = (name: string) => name in entries || name.replace('FILE*.', 'FILE*.__index.') in entries;

describe('limits: every native function', () => {
  let states: Scales[];
  before(() => (states = [new Scales('5.4'), new Scales('5.3')]));
  after(() => (states = []));

  it('has an entry', () => {
    const lacking = states.flatMap(({ functions }) => [...functions.keys()]).filter((name) => !hasEntry(name));
    assert.deepEqual(lacking, []);
  });

  for (const [name, entry] of Object.entries(entries)) {
    it(`${name} pays for a large input`, () => {
      const scales = states.find(({ functions }) => functions.has(name));
      assert.ok(scales !== undefined, 'there is no such function');
      check(scales, scales.functions.get(name) as NativeFunction, entry);
    });
  }
});

for (const [version, own] of Object.entries(versionEntries)) {
  describe(`limits: the native functions of ${version}`, () => {
    let scales: Scales;
    before(() => (scales = new Scales(version as keyof typeof versionEntries)));

    it('have an entry', () => {
      const lacking = [...scales.functions.keys()].filter((name) => !(name in own || hasEntry(name)));
      assert.deepEqual(lacking, []);
    });

    for (const [name, entry] of Object.entries(own)) {
      it(`${name} pays for a large input`, () =>
        check(scales, scales.evaluate(name.replace(/\.(\d)$/, '[$1]'))[0] as NativeFunction, entry));
    }
  });
}
