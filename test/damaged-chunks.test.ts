import assert from 'node:assert/strict';
import { join } from 'node:path';
import { lua, root, run, versions } from './support';

const script = join(root, 'test/damaged-chunks.lua');

describe('damaged chunks that pass verification', () => {
  for (const version of versions) {
    for (const mode of ['interpreter', 'compiled', 'stress'] as const) {
      it(`run as Lua in ${version}, ${mode}`, async () => {
        const { stdout, stderr, status } = await run(lua(version, mode), [script, '1', '250']);
        assert.deepEqual({ stderr, status }, { stderr: '', status: 0 });
        assert.ok(Number(/^(\d+) chunks ran\n$/.exec(stdout)?.[1]) > 50, stdout);
      });
    }
  }
});
