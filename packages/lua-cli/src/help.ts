import type { LongOption } from './feature';
import { LONG_OPTIONS } from './options';

function label(name: string, { value, implied }: LongOption): string {
  if (value === undefined) return name;
  return implied === undefined ? `${name}=${value}` : `${name}[=${value}]`;
}

/** The list of Perilune's own options. Loading yargs takes as long as starting Node, so nothing else uses it. */
export async function describeLongOptions(): Promise<string> {
  const { default: yargs } = await import('yargs/yargs');
  const parser = yargs([])
    .locale('en')
    .help(false)
    .version(false)
    .usage('')
    .updateStrings({ 'Options:': "Perilune's own options are:" })
    .wrap(120);
  for (const [name, option] of Object.entries(LONG_OPTIONS)) {
    parser.option(label(name, option), { describe: option.describe, choices: option.choices });
  }
  return (await parser.getHelp()).trim();
}
