// The long differential run: npm run fuzz -- --help
import { parseArgs } from 'node:util';
import { Version, allVersions } from '../support/commands';
import { Generator, compare, generators, report, suits } from './compare';

const usage = `Usage: npm run fuzz -- [options] [${Object.keys(generators).join('|')} ...]

  --seed=N        the first seed (default: at random)
  --count=N       seeds for each generator and version (default 1000)
  --std=VERSION   only this version, from 5.1 to 5.5
  --failures=N    stop after this many failures (default 5)
  --reduce        shrink each failing program
  --print         print the programs instead of running them`;

const options = {
  seed: { type: 'string', default: String(Math.floor(Math.random() * 1e9)) },
  count: { type: 'string', default: '1000' },
  std: { type: 'string' },
  failures: { type: 'string', default: '5' },
  reduce: { type: 'boolean', default: false },
  print: { type: 'boolean' },
  help: { type: 'boolean' },
} as const;

const batchSize = 50;

function wholeNumber(name: string, text: string): number {
  if (!/^\d+$/.test(text)) throw new Error(`--${name} takes a whole number, not '${text}'`);
  return Number(text);
}

function choose<Name extends string>(known: readonly Name[], given: string[]): readonly Name[] {
  const unknown = given.find((name) => !known.includes(name as Name));
  if (unknown !== undefined) throw new Error(`'${unknown}' is not one of ${known.join(', ')}`);
  return given.length > 0 ? (given as Name[]) : known;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(usage);
  const [first, count, limit] = (['seed', 'count', 'failures'] as const).map((name) => wholeNumber(name, values[name]));
  const targets = choose(Object.keys(generators) as Generator[], positionals).flatMap((generator) =>
    choose<Version>(allVersions, values.std ? [values.std] : [])
      .filter((version) => suits(generator, version))
      .map((version) => ({ generator, version })),
  );
  if (targets.length === 0) throw new Error(`Lua ${values.std} has no string.pack`);

  let failures = 0;
  for (let done = 0; done < count; done += batchSize) {
    const seeds = Array.from({ length: Math.min(batchSize, count - done) }, (_, index) => first + done + index);
    for (const { generator, version } of targets) {
      if (values.print) {
        for (const seed of seeds) console.log(`${generators[generator](seed, version)}\n-- next`);
        continue;
      }
      for (const failure of await compare(generator, version, seeds)) {
        console.log(await report(failure, values.reduce));
        process.exitCode = 1;
        if (++failures >= limit) return;
      }
    }
    if (!values.print) console.log(`seeds ${first} to ${seeds.at(-1)}: ${failures} failures`);
  }
}

main().catch((error: Error) => {
  console.error(`fuzz: ${error.message}`);
  process.exitCode = 1;
});
