/**
 * Links each jump with where it leads. A `break` joins its loop at once. A `goto` that finds no earlier label strays:
 * a later label of its scope takes it in, or else it is handed to the scope around, until the function ends.
 */
import type { Mark, Word } from '../tree/expressions';
import type { Label, Scope, Variable } from '../tree/scopes';
import { StatementKind, type Goto } from '../tree/statements';
import type { Resolver } from './resolver';

const MAX_ENTRIES = 32767;

function checkCount({ lexer }: Resolver, count: number): void {
  if (count <= MAX_ENTRIES) return;
  lexer.halt(lexer.source.bareErrorAt(lexer.position, `too many labels/gotos (limit is ${MAX_ENTRIES})`));
}

/** The label of this name that a new one could not hide. */
function labelInForce(resolver: Resolver, name: Word): Label | undefined {
  const { labelsShadow } = resolver.lexer.source.syntax;
  for (let scope: Scope | undefined = resolver.scope; scope; scope = scope.parent) {
    const label = scope.labels?.get(name);
    if (label !== undefined || labelsShadow) return label;
  }
  return undefined;
}

export function innermostLoop(resolver: Resolver): Scope | undefined {
  let loop: Scope | undefined = resolver.scope;
  while (loop !== undefined && loop.breaks === undefined) loop = loop.parent;
  return loop;
}

/** The node of the `goto`, or without a name the `break`, that has just been read. */
export function resolveJump(resolver: Resolver, name: Word | undefined, position: number, mark: Mark): Goto {
  const { innermost, lexer } = resolver;
  const earlierLabel = name && labelInForce(resolver, name);
  const loop = name === undefined ? innermostLoop(resolver) : undefined;
  const jump: Goto = {
    kind: StatementKind.Goto,
    name,
    position,
    mark,
    innermost,
    loop,
    earlierLabel,
    linkedAt: lexer.mark,
  };
  if (earlierLabel !== undefined) return jump;

  checkCount(resolver, ++resolver.waitingCount);
  (loop?.breaks ?? (resolver.scope.strays ??= [])).push(jump);
  return jump;
}

export function defineLabel(resolver: Resolver, name: Word, position: number): Label {
  const { scope, lexer } = resolver;
  const rival = labelInForce(resolver, name);
  if (rival) lexer.fail(`label '${name.value}' already defined on line ${lexer.source.lines.lineAt(rival.position)}`);
  checkCount(resolver, ++resolver.labelCount);
  const label: Label = { name, position, scope, level: scope.owner.level, endsScope: false, arrivals: [] };
  (scope.labels ??= new Map()).set(name, label);
  return label;
}

/**
 * Gives a label the strays that are looking for it.
 * @param endsScope whether no statement follows, so that the variables of the scope are as good as gone
 */
export function gatherArrivals(resolver: Resolver, label: Label, endsScope: boolean): void {
  const { scope } = resolver;
  label.endsScope = endsScope;
  if (scope.strays === undefined) return;
  const others: Goto[] = [];
  for (const jump of scope.strays) (jump.name === label.name ? label.arrivals : others).push(jump);
  scope.strays = others;
  resolver.waitingCount -= label.arrivals.length;

  // The first jump passes over every declaration that a later one does.
  const jump = label.arrivals.at(0);
  if (jump === undefined || endsScope) return;
  let skipped: Variable | undefined;
  for (let variable = resolver.innermost; variable && variable.visibleFrom > jump.mark; variable = variable.previous) {
    skipped = variable;
  }
  if (skipped !== undefined) resolver.refuseEntry(jump, skipped);
}

/** Settles the labels and jumps of a scope that ends. */
export function leaveLabels(resolver: Resolver, { labels, breaks, strays = [], parent }: Scope): void {
  resolver.labelCount -= labels?.size ?? 0;
  resolver.waitingCount -= breaks?.length ?? 0;
  for (const jump of strays) {
    if (parent === undefined) return refuseStray(resolver, jump);
    jump.earlierLabel = jump.name && parent.labels?.get(jump.name);
    jump.linkedAt = resolver.lexer.mark;
    if (jump.earlierLabel === undefined) (parent.strays ??= []).push(jump);
    else resolver.waitingCount--;
  }
}

function refuseStray({ lexer }: Resolver, { name, position }: Goto): void {
  const { lines, syntax } = lexer.source;
  const line = lines.lineAt(position);
  lexer.fail(name ? `no visible label '${name.value}' for <goto> at line ${line}` : syntax.strayBreak(line));
}
