import type { Failure } from './failure';

function escape(text: string, special: RegExp): string {
  return text.replace(
    special,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** The workflow command that makes GitHub Actions show a failure beside its line. */
export function githubAnnotation({ message, file, line }: Failure): string {
  const properties = Object.entries({ file, line: file === undefined ? undefined : line, title: 'luac' })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`);
  return `::error ${properties.join(',')}::${escape(message, /[%\r\n]/g)}\n`;
}
