/** The wording that 5.1 and 5.2 share. */
import type { Name } from '../../code/names';
import { currentLine, placeName } from '../../runtime/errors/levels';
import { badOperand } from '../../runtime/errors/messages';
import { FrameKind } from '../../runtime/state/frames';
import type { VisibleFrame } from '../../runtime/state/frames';

/** What the runtime and the libraries say, and what a version says in its place. */
export type Rewording = readonly (readonly [usual: string | RegExp, own: string | ((...parts: string[]) => string)])[];

export function rewording(changes: Rewording): (message: string) => string {
  const all: Rewording = [
    ["'__index' chain too long; possible loop", 'loop in gettable'],
    ["'__newindex' chain too long; possible loop", 'loop in settable'],
    ['(thread expected)', '(coroutine expected)'],
    [/(?<!full userdata expected, )got light userdata\)/, 'got userdata)'],
    ...changes,
  ];
  return (message) => all.reduce((text, [usual, own]) => text.replace(usual, own as string), message);
}

export function badNamedOperand(action: string, type: string, name: Name | undefined): string {
  if (name === undefined) return badOperand(action, type, '');
  return `attempt to ${action} ${name.kind} '${name.name}' (a ${type} value)`;
}

/** A line of a traceback, up to the description of its function. */
export function placeOf(frame: VisibleFrame): string {
  if (frame.kind !== FrameKind.Lua) return '\n\t[C]:';
  const line = currentLine(frame);
  return `\n\t${placeName(frame)}:${line > 0 ? `${line}:` : ''}`;
}

/** What a traceback calls a Lua function that has no name. */
export function describeUnnamed(frame: VisibleFrame): string | undefined {
  if (frame.kind !== FrameKind.Lua) return undefined;
  const { proto } = frame.closure.unit;
  return proto.lineDefined === 0 ? 'main chunk' : `function <${placeName(frame)}:${proto.lineDefined}>`;
}
