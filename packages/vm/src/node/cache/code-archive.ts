/** The generated code of one chunk, each script with the bytecode that V8 has made of it. */
import { Script as V8Script } from 'node:vm';
import type { Archive, ArchivedFunction, Script } from '../../runtime/state/archive';
import type { Section, Sections } from './sections';

class KeptScript implements Script {
  private script: V8Script | undefined = undefined;

  constructor(
    private readonly source: string,
    private bytecode: Uint8Array | undefined,
  ) {}

  evaluate(): ReturnType<Script['evaluate']> {
    this.script ??= new V8Script(this.source, { cachedData: this.bytecode });
    if (this.script.cachedDataRejected) this.bytecode = undefined;
    return this.script.runInThisContext();
  }

  toSection(): Section {
    // Bun and Deno keep compiled code by means of their own.
    const keepsBytecode = process.versions.bun === undefined && process.versions.deno === undefined;
    if (keepsBytecode) this.bytecode ??= this.script?.createCachedData();
    return [this.source, this.bytecode ?? ''];
  }
}

function readFunction(stored: Sections): ArchivedFunction {
  const [storedTexts, storedScripts] = [stored.sections(0), stored.sections(1)];
  const texts: string[] = [];
  const scripts: Script[] = [];
  for (let index = 0; index < storedTexts.count; index++) texts.push(storedTexts.text(index));
  for (let index = 0; index < storedScripts.count; index++) {
    const script = storedScripts.sections(index);
    scripts.push(new KeptScript(script.text(0), script.lengthOf(1) > 0 ? script.bytes(1) : undefined));
  }
  return { texts, scripts };
}

/** Its first section lists the paths of the functions in the others. */
export class CodeArchive implements Archive {
  private readonly paths: string[];
  private readonly functions = new Map<string, ArchivedFunction>();
  private readonly pending = new Map<string, () => ArchivedFunction | undefined>();

  constructor(
    private readonly stored: Sections | undefined,
    private readonly onChange: () => void,
  ) {
    this.paths = stored === undefined ? [] : JSON.parse(stored.text(0));
  }

  read(path: string): ArchivedFunction | undefined {
    let found = this.pending.get(path)?.() ?? this.functions.get(path);
    const place = found === undefined ? this.paths.indexOf(path) : -1;
    if (place >= 0) found = readFunction((this.stored as Sections).sections(place + 1));
    if (found !== undefined) this.functions.set(path, found);
    this.pending.delete(path);
    return found;
  }

  write(path: string, describe: () => ArchivedFunction | undefined): void {
    this.pending.set(path, describe);
    this.onChange();
  }

  compile(source: string): Script {
    return new KeptScript(source, undefined);
  }

  /** Takes what states have yet to hand over, so that none is kept alive. */
  settle(): void {
    for (const path of [...this.pending.keys()]) this.read(path);
  }

  toSection(): Section {
    const paths = [...new Set([...this.paths, ...this.functions.keys()])];
    const functions = paths.map((path, place): Section => {
      const known = this.functions.get(path);
      return known === undefined
        ? (this.stored as Sections).bytes(place + 1)
        : [known.texts, known.scripts.map((script) => (script as KeptScript).toSection())];
    });
    return [JSON.stringify(paths), ...functions];
  }
}
