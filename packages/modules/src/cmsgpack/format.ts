/**
 * MessagePack, without the binary and extension types. A value starts with a tag. A small integer, or the length of a
 * short string, array or map, is part of the tag; any other follows it, with the most significant byte first.
 */
import type { Layout } from '../shared/binary';

export const enum Tag {
  Nil = 0xc0,
  False = 0xc2,
  True = 0xc3,
  Float = 0xca,
  Double = 0xcb,
}

/** The tags of one kind of value, each of which comes with a number: the value itself, or its length. */
export interface Family {
  readonly kind: 'unsigned' | 'signed' | 'string' | 'array' | 'map';
  /** A number from `least` to `most` is added to `base`, and is then the whole header. */
  readonly base: number;
  readonly least: number;
  readonly most: number;
  /** Other numbers follow `firstTag` in the first of these layouts, the tag after it in the second, and so on. */
  readonly firstTag: number;
  readonly layouts: readonly Layout[];
}

const LAYOUTS = [1, 2, 4, 8].map((size): Layout => ({ size, littleEndian: false }));
export const [, , FLOAT, DOUBLE] = LAYOUTS;

function family(
  kind: Family['kind'],
  base: number,
  range: [number, number],
  firstTag: number,
  sizes: number[],
): Family {
  const layouts = LAYOUTS.filter(({ size }) => sizes.includes(size));
  return { kind, base, least: range[0], most: range[1], firstTag, layouts };
}

export const UNSIGNED = family('unsigned', 0x00, [0, 127], 0xcc, [1, 2, 4, 8]);
export const SIGNED = family('signed', 0x100, [-32, -1], 0xd0, [1, 2, 4, 8]);
export const STRING = family('string', 0xa0, [0, 31], 0xd9, [1, 2, 4]);
export const ARRAY = family('array', 0x90, [0, 15], 0xdc, [2, 4]);
export const MAP = family('map', 0x80, [0, 15], 0xde, [2, 4]);

/** For each tag its family, if it has one, and the layout of the number that follows it, if one does. */
export const HEADERS = Array.from({ length: 256 }, (_, tag): { family: Family; layout?: Layout } | undefined => {
  for (const family of [UNSIGNED, SIGNED, STRING, ARRAY, MAP]) {
    const layout = family.layouts[tag - family.firstTag] as Layout | undefined;
    if (layout !== undefined || (tag >= family.base + family.least && tag <= family.base + family.most)) {
      return { family, layout };
    }
  }
  return undefined;
});
