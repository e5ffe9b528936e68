/**
 * Some compiled chunks that share one entry of the cache, since opening a file costs as much as compiling a short
 * module. Each is found by its whole source, so that no name, time or hash is trusted.
 */
import { makeImage, protoOfImage } from '../../bytecode/image';
import type { Image } from '../../bytecode/image';
import type { LuaVersion, Proto } from '../../bytecode/proto';
import { codeWeight } from '../../runtime/control/weights';
import type { StoredChunk } from '../../runtime/state/archive';
import { CodeArchive } from './code-archive';
import { joinSections, Sections } from './sections';
import type { Section } from './sections';

/** The sections of a chunk. */
const enum Part {
  Source,
  Name,
  Words,
  Text,
  Code,
}

/** Chunks that this process has not used are dropped beyond this size. */
const MOST_BYTES = 4 << 20;
const MOST_CHUNKS = 500;

/** A chunk that this process has found or added. */
interface Used {
  readonly source: string;
  readonly name: string;
  readonly archive: CodeArchive;
  /** As it came from the compiler, or from the entry. */
  readonly form: Proto | Image;
}

function toSection({ source, name, archive, form }: Used): Section {
  const { words, text } = 'words' in form ? form : makeImage(form, codeWeight);
  return [source, name, new Uint8Array(words.buffer, words.byteOffset, words.byteLength), text, archive.toSection()];
}

export class Shelf {
  isChanged = false;
  private readonly entry: Sections | undefined;
  /** By place in the entry, until they are used. */
  private readonly stored: (Sections | undefined)[] = [];
  private used: Used[] = [];

  constructor(
    entry: Buffer | undefined,
    private readonly onChange: () => void,
  ) {
    this.entry = entry && Sections.of(entry);
    for (let place = 0; place < (this.entry?.count ?? 0); place++) this.stored.push(this.entry?.sections(place));
  }

  find(source: string, name: string, version: LuaVersion): StoredChunk | undefined {
    const isSame = (used: Used): boolean => used.source === source && ('words' in used.form || used.name === name);
    const used = this.used.find(isSame) ?? this.take(source, name);
    if (used === undefined) return undefined;
    const { form, archive } = used;
    return { proto: 'words' in form ? protoOfImage(form, version, name) : form, archive };
  }

  /** A file replaces the one of its name, which is itself before an edit. */
  add(source: string, name: string, proto: Proto): StoredChunk {
    if (name[0] === '@') this.used = this.used.filter((used) => used.name !== name);
    if (this.used.length >= MOST_CHUNKS) return { proto, archive: undefined };
    const archive = new CodeArchive(undefined, this.noteChange);
    this.used.push({ source, name, archive, form: proto });
    this.noteChange();
    return { proto, archive };
  }

  settle(): void {
    for (const { archive } of this.used) archive.settle();
  }

  toEntry(): Buffer {
    const { entry, used } = this;
    const sections = used.map(toSection);
    let size = 0;
    this.stored.forEach((stored, place) => {
      if (stored === undefined || entry === undefined) return;
      const name = stored.text(Part.Name);
      if (!used.some((other) => other.name === name) && (size += entry.lengthOf(place)) <= MOST_BYTES)
        sections.push(entry.bytes(place));
    });
    this.isChanged = false;
    return joinSections(sections);
  }

  private readonly noteChange = (): void => {
    this.isChanged = true;
    this.onChange();
  };

  private take(source: string, name: string): Used | undefined {
    const place = this.stored.findIndex(
      (stored) => stored?.lengthOf(Part.Source) === source.length && stored.text(Part.Source) === source,
    );
    const stored = place < 0 ? undefined : this.stored[place];
    if (stored === undefined) return undefined;
    const form = { words: stored.words(Part.Words), text: stored.text(Part.Text) };
    const used = { source, name, form, archive: new CodeArchive(stored.sections(Part.Code), this.noteChange) };
    this.stored[place] = undefined;
    this.used.push(used);
    return used;
  }
}
