import { fstatSync } from 'node:fs';
import type { Options } from '../options';
import { STDOUT } from '../system';

type Paint = (text: string) => string;

export type Palette = Record<'heading' | 'position' | 'opcode' | 'remark' | 'source', Paint>;

const plain: Paint = (text) => text;
const PLAIN: Palette = { heading: plain, position: plain, opcode: plain, remark: plain, source: plain };

async function wantsColor(choice: Options['color']): Promise<boolean> {
  if (choice !== 'auto') return choice === 'always';
  if (process.env.NO_COLOR || process.env.TERM === 'dumb' || !fstatSync(STDOUT).isCharacterDevice()) return false;
  return (await import('node:tty')).isatty(STDOUT);
}

export async function choosePalette(choice: Options['color']): Promise<Palette> {
  if (!(await wantsColor(choice))) return PLAIN;
  const { Chalk } = await import('chalk');
  const { bold, dim, cyan, green, yellow } = new Chalk({ level: 1 });
  return { heading: bold, position: dim, opcode: cyan, remark: green, source: yellow };
}
