import assert from 'node:assert/strict';
import { chmodSync, chownSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../../test/support';
import { Cache } from '../src/node/cache/index';

const CONTENTS = Buffer.from('thirteen byte');

function filled() {
  const folder = temporaryFolder();
  new Cache(folder, 'stamp').write('name', CONTENTS);
  const file = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.perilune'))!,
  );
  return { folder, file, read: () => new Cache(folder, 'stamp').read('name') };
}

describe('the cache folder', () => {
  it('gives an entry only to its own name and stamp', () => {
    const { folder, file, read } = filled();
    assert.deepEqual(read(), CONTENTS);
    assert.equal(new Cache(folder, 'other').read('name'), undefined);
    writeFileSync(file.replace('-name.', '-nome.'), readFileSync(file), { mode: 0o600 });
    assert.equal(new Cache(folder, 'stamp').read('nome'), undefined);
  });

  it('ignores an entry that is cut short or altered anywhere', () => {
    const { file, read } = filled();
    const whole = readFileSync(file);
    const damaged = [...whole.keys()].flatMap((at) => [whole.subarray(0, at), whole.with(at, whole[at] ^ 1)]);
    const replaced = Buffer.from(whole.toString('latin1').replaceAll('thirteen', 'fourteen'), 'latin1');
    for (const bytes of [...damaged, replaced, Buffer.alloc(whole.length), Buffer.concat([whole, whole])]) {
      writeFileSync(file, bytes);
      assert.equal(read(), undefined);
    }
  });

  it('does not trust what others own or can write', function () {
    if (process.platform === 'win32') this.skip();
    const changes = [(path: string) => chmodSync(path, 0o770), (path: string) => chmodSync(path, 0o707)];
    if (process.geteuid?.() === 0) changes.push((path) => chownSync(path, 12345, 0));
    for (const change of changes) {
      const [first, second] = [filled(), filled()];
      change(first.folder);
      change(second.file);
      assert.deepEqual([first.read(), second.read()], [undefined, undefined]);
      assert.equal(new Cache(first.folder, 'stamp').isWritable(), false);
    }
  });

  it("stays within its size, by dropping the oldest entries and none of the user's files", () => {
    const folder = temporaryFolder({ 'notes.txt': 'mine' });
    utimesSync(join(folder, 'notes.txt'), 1, 1);
    const mostBytes = 200_000;
    const cache = new Cache(folder, 'stamp', { mostBytes });
    for (let count = 0; count < 60; count++) {
      cache.write(`entry${count}`, Buffer.alloc(5000, count));
      const names = readdirSync(folder);
      utimesSync(
        join(
          folder,
          names.find((name) => name.includes(`entry${count}.`))!,
        ),
        10 + count,
        10 + count,
      );
      assert.ok(names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0) <= mostBytes);
    }
    cache.write('huge', Buffer.alloc(mostBytes));
    assert.deepEqual([cache.read('entry0'), cache.read('huge')], [undefined, undefined]);
    assert.deepEqual(cache.read('entry55'), Buffer.alloc(5000, 55));
    assert.equal(readFileSync(join(folder, 'notes.txt'), 'utf8'), 'mine');
  });
});
