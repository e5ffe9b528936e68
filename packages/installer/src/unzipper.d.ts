/** The part of unzipper that is used here. The package has no types of its own. */
declare module 'unzipper' {
  interface Entry {
    readonly path: string;
    readonly type: 'Directory' | 'File';
    /** A Unix mode is in the upper half. */
    readonly externalFileAttributes: number;
    buffer(): Promise<Buffer>;
  }

  export const Open: {
    buffer(archive: Buffer, options: { tailSize: number }): Promise<{ readonly files: readonly Entry[] }>;
  };
}
