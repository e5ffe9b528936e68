import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Version, createPool, describeWith, root } from '../../../test/support';
import { play, readTranscript } from './transcript';

function check(name: string, version: Version, findProgram: () => string) {
  const cases = readTranscript(name);
  let outcomes: Promise<string>[];
  before(() => {
    const pool = createPool(3);
    const program = findProgram();
    outcomes = cases.map(({ command }) => pool(() => play(program, version, command)));
  });
  cases.forEach(({ command, expected }, index) =>
    it(command, async () => assert.equal(await outcomes[index], expected)),
  );
}

for (const name of readdirSync(join(__dirname, 'transcripts'))) {
  const version = (/5\.\d/.exec(name)?.[0] ?? '5.4') as Version;
  const reference = `lua${version}`;
  describeWith(['sh', '/dev/full'], `lua follows ${name}`, () => check(name, version, () => join(root, 'bin/lua')));
  describeWith(['sh', '/dev/full', reference], `the reference follows ${name}`, () =>
    check(name, version, () => execFileSync('sh', ['-c', `command -v ${reference}`], { encoding: 'utf8' }).trim()),
  );
}
