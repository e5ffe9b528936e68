/** The npm project that rocks go into, and what its package.json records of them under "perilune". */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure, messageOf } from './failure';

const MANIFEST = 'package.json';

type Fields = Record<string, unknown>;

const hasFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The nearest folder with a package.json, as for npm. */
function nearestProject(folder: string): string | undefined {
  if (existsSync(join(folder, MANIFEST))) return folder;
  return dirname(folder) === folder ? undefined : nearestProject(dirname(folder));
}

export class Project {
  readonly folder: string;
  readonly manifestPath: string;
  readonly tree: string;
  readonly version: string | undefined;
  readonly rocks: Readonly<Record<string, string>>;
  private readonly text: string;
  private readonly manifest: Fields;
  private readonly section: Fields;

  constructor(workingFolder: string) {
    this.folder = nearestProject(workingFolder) ?? workingFolder;
    this.manifestPath = join(this.folder, MANIFEST);
    this.tree = join(this.folder, 'lua_modules');
    this.text = existsSync(this.manifestPath) ? readFileSync(this.manifestPath, 'utf8') : '{}\n';
    this.manifest = this.fieldsOf(this.parse(), 'the whole');
    this.section = this.fieldsOf(this.manifest.perilune ?? {}, '"perilune"');
    const { std, rocks = {} } = this.section;
    this.version = std === undefined ? undefined : String(std);
    this.rocks = this.fieldsOf(rocks, '"perilune.rocks"') as Record<string, string>;
    const odd = Object.keys(this.rocks).find((name) => typeof this.rocks[name] !== 'string');
    if (odd !== undefined) throw new Failure(`${this.manifestPath}: the version of the rock '${odd}' must be a string`);
  }

  private parse(): unknown {
    try {
      return JSON.parse(this.text.replace(/^\uFEFF/, ''));
    } catch (error) {
      throw new Failure(`${this.manifestPath} is not JSON: ${messageOf(error)}`);
    }
  }

  private fieldsOf(value: unknown, what: string): Fields {
    if (hasFields(value)) return value;
    throw new Failure(`${this.manifestPath}: ${what} must be an object`);
  }

  /** Adds to the rocks, and keeps the file's indentation and line breaks. */
  record(version: string, added: Readonly<Record<string, string>>): void {
    const { text } = this;
    const rocks = Object.entries({ ...this.rocks, ...added }).sort(([left], [right]) => (left < right ? -1 : 1));
    const perilune = { ...this.section, std: version, rocks: Object.fromEntries(rocks) };
    const indentation = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const json = `${JSON.stringify({ ...this.manifest, perilune }, undefined, indentation)}\n`;
    writeFileSync(this.manifestPath, text.includes('\r\n') ? json.replaceAll('\n', '\r\n') : json);
  }
}
