/** Lays out a list of options. yargs is a fifth of the command's size, so this is a bundle of its own. */
import yargs from 'yargs/yargs';

export interface OptionRow {
  readonly label: string;
  readonly describe: string;
  readonly choices: readonly string[] | undefined;
}

export async function formatOptions(title: string, rows: readonly OptionRow[]): Promise<string> {
  const parser = yargs([]).locale('en').help(false).version(false).usage('').updateStrings({ 'Options:': title });
  for (const { label, describe, choices } of rows) parser.option(label, { describe, choices });
  return (await parser.wrap(120).getHelp()).trim();
}
