// Programs that are not ours, in a folder that is given as an argument. Each runs in that folder.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

/** The programs of Are We Fast Yet, with rounds and a size at which they check their results and take about a second. */
const harnessSizes = {
  Bounce: [1, 2000],
  CD: [2, 100],
  DeltaBlue: [1, 12000],
  Json: [1, 130],
  List: [1, 2200],
  Mandelbrot: [2, 750],
  NBody: [2, 250000],
  Permute: [1, 1500],
  Queens: [1, 2200],
  Richards: [1, 35],
  Sieve: [1, 5500],
  Storage: [1, 750],
  Towers: [1, 800],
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
    return Object.entries(harnessSizes).map(([name, sizes]) => [name, 'harness.lua', name, ...sizes.map(String)]);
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
