import { addLua51 } from './lua51/index';
import { addLua52 } from './lua52/index';
import { addLua55 } from './lua55/index';

/** Makes every version available. Nothing of one is built until it is asked for. */
export function addAllVersions(): void {
  addLua51();
  addLua52();
  addLua55();
}
