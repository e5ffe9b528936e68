import type { LongOption } from './feature';
import { LONG_OPTIONS } from './options';

function label(name: string, { value, implied }: LongOption): string {
  if (value === undefined) return name;
  return implied === undefined ? `${name}=${value}` : `${name}[=${value}]`;
}

/** The list of Perilune's own options. */
export async function describeLongOptions(): Promise<string> {
  const { formatOptions } = await import('./option-table.js');
  const rows = Object.entries(LONG_OPTIONS).map(([name, option]) => {
    return { label: label(name, option), describe: option.describe, choices: option.choices };
  });
  return formatOptions("Perilune's own options are:", rows);
}
