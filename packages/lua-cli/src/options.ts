/** Reads the command line as the reference does: options count in order, and end at the script's name. */
import type { CommandRules } from '@perilune/vm/internal';
import { Failure, UsageFailure } from './failure';
import { GivenOptions } from './feature';
import type { LongOption } from './feature';
import { FEATURES } from './features/index';

export const LONG_OPTIONS: Readonly<Record<string, LongOption>> = Object.assign(
  { std: { value: 'VERSION', describe: 'Lua 5.1 to 5.5; a list, or all, runs each (default: PERILUNE_STD, or 5.4)' } },
  ...FEATURES.map((feature) => feature.options),
  { version: { describe: 'the same as -v' }, help: { describe: 'show this help' } },
);

export type Action = { readonly option: '-e' | '-l'; readonly operand: string } | { readonly option: '-W' };

export interface Options {
  readonly actions: Action[];
  readonly long: GivenOptions;
  isInteractive: boolean;
  showsVersion: boolean;
  ignoresEnvironment: boolean;
  /** Where a further option could stand among the arguments. */
  end: number;
  /** Where the script's name is among the arguments. */
  scriptIndex: number | undefined;
  /** What is wrong with the command line. The options before the fault still say which version's usage to show. */
  failure: Failure | undefined;
}

export function usage(program: string, rules: CommandRules): string {
  const { namedRequires, warningsOption } = rules;
  if (rules.usage !== undefined) return rules.usage(program);
  const libraryRows = namedRequires
    ? [
        ['-l mod', "require library 'mod' into global 'mod'"],
        ['-l g=mod', "require library 'mod' into global 'g'"],
      ]
    : [['-l name', `require library 'name'${rules.argumentsAreFixed ? '' : " into global 'name'"}`]];
  const rows = [
    ['-e stat', "execute string 'stat'"],
    ['-i', "enter interactive mode after executing 'script'"],
    ...libraryRows,
    ['-v', 'show version information'],
    ['-E', 'ignore environment variables'],
    ...(warningsOption ? [['-W', 'turn warnings on']] : []),
    ['--', 'stop handling options'],
    ['-', 'stop handling options and execute stdin'],
  ];
  const width = Math.max(...rows.map(([form]) => form.length));
  const list = rows.map(([form, meaning]) => `  ${form.padEnd(width)}  ${meaning}\n`).join('');
  return `usage: ${program} [options] [script [args]]\nAvailable options are:\n${list}`;
}

export const unrecognized = (option: string): Failure => new UsageFailure(`unrecognized option '${option}'`);

/** Takes the argument that belongs to the option before it. */
function takeOperand(option: string, rest: string[]): string {
  const operand = rest.shift();
  if (operand === undefined || operand.startsWith('-')) throw new UsageFailure(`'${option}' needs argument`);
  return operand;
}

function readLongOption(argument: string, rest: string[], given: GivenOptions): void {
  const [, name, joined] = /^--([^=]*)(?:=(.*))?$/s.exec(argument) as (string | undefined)[] as [
    string,
    string,
    string?,
  ];
  if (!Object.hasOwn(LONG_OPTIONS, name)) throw unrecognized(argument);
  const { value: valueName, choices, implied } = LONG_OPTIONS[name];
  if (valueName === undefined && joined !== undefined) throw new Failure(`'--${name}' takes no value`);
  const value = valueName === undefined ? '' : (joined ?? implied ?? takeOperand(argument, rest));
  if (choices?.includes(value) === false) {
    throw new Failure(`'--${name}' is '${value}', but must be one of ${choices.join(', ')}`);
  }
  given.add(name, value);
}

function readShortOption(argument: string, rest: string[], options: Options): void {
  const option = argument.slice(0, 2);
  if (option === '-e' || option === '-l') {
    options.actions.push({ option, operand: argument.slice(2) || takeOperand(option, rest) });
  } else if (argument === '-W') options.actions.push({ option: argument });
  else if (argument === '-i') options.isInteractive = options.showsVersion = true;
  else if (argument === '-v') options.showsVersion = true;
  else if (argument === '-E') options.ignoresEnvironment = true;
  else throw unrecognized(argument);
}

export function parseOptions(args: readonly string[]): Options {
  const options: Options = {
    actions: [],
    long: new GivenOptions(),
    isInteractive: false,
    showsVersion: false,
    ignoresEnvironment: false,
    end: 0,
    scriptIndex: undefined,
    failure: undefined,
  };
  const rest = [...args];
  try {
    while (rest.length > 0 && rest[0].startsWith('-') && rest[0] !== '-') {
      const argument = rest.shift() as string;
      if (argument === '--') break;
      if (argument.startsWith('--')) readLongOption(argument, rest, options.long);
      else readShortOption(argument, rest, options);
      options.end = args.length - rest.length;
    }
    if (rest.length > 0) options.scriptIndex = args.length - rest.length;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    options.failure = error;
  }
  options.showsVersion ||= options.long.has('version');
  return options;
}
