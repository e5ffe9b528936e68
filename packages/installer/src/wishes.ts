/** What to install, as the command line and package.json put it. */
import { existsSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { isUrl } from './download';
import { Failure } from './failure';

export type Wish =
  /** The name may have a namespace. Without a constraint, any version will do. */
  | { readonly name: string; readonly constraint?: string; readonly location?: undefined }
  /** A URL or a full path. */
  | { readonly location: string; readonly name?: string };

const NAME = /^(?:[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/i;
const CONSTRAINT = /^(?:==?|[~!<>]=|~>|[<>])?\s*[a-z\d][\w.-]*$/i;
const ROCK_FILE = /(?:^|[/\\])[^/\\]+-[^-/\\]+-\d+\.(?:rockspec|[\w-]+\.rock)$/;

const isLocation = (text: string): boolean => /\.rock(?:spec)?$/.test(text);

function locate(text: string, folder: string): string {
  if (!ROCK_FILE.test(text)) {
    throw new Failure(`'${text}' is not named as a rock is, such as say-1.4-1.src.rock or say-1.4-1.rockspec`);
  }
  const location = isUrl(text) ? text : resolve(folder, text);
  if (isUrl(location) || existsSync(location)) return location;
  throw new Failure(`there is no file ${location}`);
}

function wishByName(name: string, constraint: string | undefined): Wish {
  if (!NAME.test(name)) throw new Failure(`'${name}' is not the name of a rock`);
  if (constraint === undefined || ['*', 'latest'].includes(constraint)) return { name: name.toLowerCase() };
  if (!constraint.split(',').every((part) => CONSTRAINT.test(part.trim()))) {
    throw new Failure(`'${constraint}' is not a version of ${name}. Write it as in 2.1.0, 2.1.0-1, ~>2.1 or >=2, <3`);
  }
  return { name: name.toLowerCase(), constraint: constraint.trim() };
}

export function wishOfArgument(argument: string): Wish {
  if (isLocation(argument)) return { location: locate(argument, process.cwd()) };
  if (/^\d+\.\d[\d.-]*$/.test(argument)) throw new Failure(`join a version to its rock, as in NAME@${argument}`);
  const mark = argument.indexOf('@', 1);
  return mark < 0 ? wishByName(argument, undefined) : wishByName(argument.slice(0, mark), argument.slice(mark + 1));
}

export function wishOfRecord(name: string, record: string, projectFolder: string): Wish {
  return isLocation(record) ? { name, location: locate(record, projectFolder) } : wishByName(name, record);
}

/** What package.json keeps: the place that a rock came from, or else its exact version. */
export function recordOf({ location }: Wish, version: string, projectFolder: string): string {
  if (location === undefined) return version;
  return isUrl(location) ? location : relative(projectFolder, location).replaceAll(sep, '/');
}
