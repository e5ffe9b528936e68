/** What has gone wrong, and where. */
export interface Annotation {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
}

function escape(text: string, special: RegExp): string {
  return text.replace(
    special,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** The workflow command that makes GitHub Actions show a failure beside its line. */
export function githubAnnotation(title: string, { message, file, line }: Annotation): string {
  const properties = Object.entries({ file, line: file === undefined ? undefined : line, title })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`);
  return `::error ${properties.join(',')}::${escape(message, /[%\r\n]/g)}\n`;
}
