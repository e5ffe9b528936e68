// Programs that are not ours, in a folder that is given as an argument. Each runs in that folder.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

/** The programs of Are We Fast Yet, with sizes at which they check their results and take about a second. */
const harnessSizes = {
  Bounce: 700,
  CD: 100,
  DeltaBlue: 12000,
  Json: 50,
  List: 800,
  Mandelbrot: 750,
  NBody: 250000,
  Permute: 500,
  Queens: 800,
  Richards: 20,
  Sieve: 2000,
  Storage: 300,
  Towers: 300,
};

/** Lists of a name and then the arguments for `lua`. */
function commandsIn(folder) {
  const list = join(folder, 'commands.txt');
  if (existsSync(list)) {
    const lines = readFileSync(list, 'utf8')
      .split('\n')
      .map((line) => line.trim());
    return lines.filter((line) => line !== '' && !line.startsWith('#')).map((line) => line.split(/\s+/));
  }
  if (existsSync(join(folder, 'harness.lua'))) {
    return Object.entries(harnessSizes).map(([name, size]) => [name, 'harness.lua', name, '1', `${size}`]);
  }
  return readdirSync(folder)
    .filter((file) => file.endsWith('.lua'))
    .map((file) => [basename(file, '.lua'), file]);
}

export function outsidePrograms(path) {
  const folder = resolve(path);
  const commands = commandsIn(folder);
  if (commands.length === 0) throw new Error(`there are no programs in '${path}'`);
  return commands.map(([name, ...args]) => ({ group: basename(folder), name, args, folder, needs: [], missing: [] }));
}
