export type Paint = (text: string) => string;

export type Palette = Record<'keyword' | 'constant' | 'number' | 'string' | 'comment' | 'reference' | 'error', Paint>;

const plain: Paint = (text) => text;

export const NO_COLOURS: Palette = {
  keyword: plain,
  constant: plain,
  number: plain,
  string: plain,
  comment: plain,
  reference: plain,
  error: plain,
};

/** The colours for a terminal, unless NO_COLOR asks for none. */
export async function choosePalette(): Promise<Palette> {
  if (process.env.NO_COLOR) return NO_COLOURS;
  const { Chalk } = await import('chalk');
  const { magenta, yellow, green, gray, cyan, red } = new Chalk({ level: 1 });
  return {
    keyword: magenta,
    constant: yellow,
    number: yellow,
    string: green,
    comment: gray,
    reference: cyan,
    error: red,
  };
}
