/**
 * The descriptors beyond the standard three that the process was started with. Node marks them all to be closed in a
 * child, so they are handed on by number, which means telling them from Node's own.
 */
import { constants, fstatSync, lstatSync, readdirSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { IS_NODE, IS_WINDOWS } from './platform';

let inherited: readonly number[] | undefined;
/** The descriptors of the files that scripts have open. */
export const scriptDescriptors = new Set<number>();

interface Open {
  readonly descriptor: number;
  readonly stats: Stats;
}

function listOpen(): Open[] {
  const descriptors = readdirSync('/dev/fd').map(Number);
  return descriptors
    .filter((descriptor) => descriptor > 2 && !scriptDescriptors.has(descriptor))
    .flatMap((descriptor) => {
      try {
        return [{ descriptor, stats: fstatSync(descriptor) }];
      } catch {
        // It was the listing's own.
        return [];
      }
    });
}

/** Node's own are event queues, which have no type, and pipes of which it holds both ends. */
function findInherited(): number[] {
  const open = listOpen();
  const isQueue = ({ stats }: Open): boolean => (stats.mode & constants.S_IFMT) === 0;
  // A queue is the first that Node opens, and it gets the lowest free number.
  const firstOfNode = Math.min(...open.filter(isQueue).map(({ descriptor }) => descriptor));
  const direction = ({ descriptor }: Open): number => lstatSync(`/dev/fd/${descriptor}`).mode;
  function isPipeOfNode(one: Open): boolean {
    if (!one.stats.isFIFO()) return false;
    // Elsewhere, queues look like pipes, and the ends of a pipe cannot be matched.
    if (process.platform !== 'linux') return true;
    const isOtherEnd = (other: Open): boolean =>
      other.stats.ino === one.stats.ino && direction(other) !== direction(one);
    return one.descriptor > firstOfNode && open.some(isOtherEnd);
  }
  return open.filter((one) => !isQueue(one) && !isPipeOfNode(one)).map(({ descriptor }) => descriptor);
}

export function inheritedDescriptors(): readonly number[] {
  try {
    return (inherited ??= IS_NODE && !IS_WINDOWS ? findInherited() : []);
  } catch {
    return [];
  }
}
