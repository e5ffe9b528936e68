import assert from 'node:assert/strict';
import { join } from 'node:path';
import { allVersions, lua, root, run } from './support';

const script = join(root, 'test/damaged-chunks.lua');

describe('damaged chunks that pass verification', () => {
  for (const version of allVersions) {
    // What differs in the other versions is the verifier and the decoder, and the stress mode runs both tiers.
    const isMain = version === '5.4' || version === '5.3';
    for (const mode of isMain ? (['interpreter', 'compiled', 'stress'] as const) : (['stress'] as const)) {
      it(`run as Lua in ${version}, ${mode}`, async () => {
        const { stdout, stderr, status } = await run(lua(version, mode), [script, '1', '250']);
        assert.deepEqual({ stderr, status }, { stderr: '', status: 0 });
        assert.ok(Number(/^(\d+) chunks ran\n$/.exec(stdout)?.[1]) > 50, stdout);
      });
    }
  }
});
