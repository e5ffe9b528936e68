/**
 * The keys that bring back earlier entries: Up, Down and Ctrl-R. Readline's own history knows only single lines, and
 * has no search. An entry of several lines is edited as one text with line breaks in it.
 */
import type { Interface, Key } from 'node:readline';
import type { History } from './history';

/** The place of the line that was being typed, before the newest entry. */
const DRAFT = -1;

interface Search {
  /** The prompt to go back to. */
  readonly prompt: string;
  query: string;
}

const isControl = (key: Key, name: string): boolean => key.ctrl === true && key.name === name;

export class Recall {
  private place = DRAFT;
  private draft = '';
  private search: Search | undefined = undefined;

  constructor(
    private readonly readline: Interface,
    private readonly history: History,
  ) {}

  /** Gives whether the key has been dealt with. If not, it is readline's. */
  take(text: string | undefined, key: Key): boolean {
    if (this.search !== undefined && this.takeInSearch(this.search, text, key)) return true;
    this.endSearch();
    if (key.name === 'up' || isControl(key, 'p')) this.browse(1);
    else if (key.name === 'down' || isControl(key, 'n')) this.browse(-1);
    else if (isControl(key, 'r')) this.startSearch();
    else return false;
    return true;
  }

  private show(place: number, cursor?: number): void {
    this.place = place;
    const line = place === DRAFT ? this.draft : this.history.entries[place];
    Object.assign(this.readline, { line, cursor: cursor ?? line.length });
    this.readline.prompt(true);
  }

  /** The first entry that passes a test, from a place on in a direction. */
  private find(start: number, step: number, test: (entry: string) => boolean): number | undefined {
    const { entries } = this.history;
    for (let place = start; place >= 0 && place < entries.length; place += step) if (test(entries[place])) return place;
    return undefined;
  }

  /** Goes to the next entry that starts with what was typed. */
  private browse(step: number): void {
    const { line } = this.readline;
    // An entry that has been edited is a new draft.
    if (line !== this.history.entries[this.place]) [this.place, this.draft] = [DRAFT, line];
    const place = this.find(this.place + step, step, (entry) => entry !== line && entry.startsWith(this.draft));
    if (place !== undefined || step < 0) this.show(place ?? DRAFT);
  }

  private startSearch(): void {
    this.draft = this.readline.line;
    this.place = DRAFT;
    this.search = { prompt: this.readline.getPrompt(), query: '' };
    this.lookFor('', 0);
  }

  private takeInSearch(search: Search, text: string | undefined, key: Key): boolean {
    if (isControl(key, 'r')) this.lookFor(search.query, this.place + 1, this.readline.line);
    else if (key.name === 'backspace') this.lookFor((search.query = search.query.replace(/.$/su, '')), 0);
    else if (isControl(key, 'g')) {
      this.show(DRAFT);
      this.endSearch();
    } else if (text !== undefined && !key.ctrl && !key.meta && text >= ' ') {
      this.lookFor((search.query += text), Math.max(this.place, 0));
    } else return false;
    return true;
  }

  /** If nothing has the text, the last match stays. */
  private lookFor(query: string, start: number, except?: string): void {
    const place = query === '' ? DRAFT : this.find(start, 1, (entry) => entry !== except && entry.includes(query));
    this.readline.setPrompt(`(${place === undefined ? 'no match' : 'search'} '${query}') `);
    if (place === undefined) this.readline.prompt(true);
    else this.show(place, place === DRAFT ? undefined : this.history.entries[place].indexOf(query));
  }

  /** Leaves the match to be edited. */
  endSearch(): void {
    if (this.search === undefined) return;
    this.readline.setPrompt(this.search.prompt);
    this.readline.prompt(true);
    this.search = undefined;
    // Up goes on from the match, through all entries.
    if (this.place !== DRAFT) this.draft = '';
  }
}
