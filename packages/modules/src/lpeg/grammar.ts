/** Ties the rules of a grammar together, and refuses those that could run forever. */
import type { LuaValue } from '@perilune/vm/native';
import { find, isNullable } from './analysis';
import { FAIL, make, PatternError } from './pattern';
import type { Limits, Pattern, Rule } from './pattern';

export interface Definition {
  readonly name: string;
  readonly pattern: Pattern;
}

/** A rule of up to this size that refers to no other is put in place of its references. */
const LARGEST_INLINED = 30;

/** @param lookUp gives the index of the definition that a reference names, or throws */
export function grammar(
  limits: Limits,
  definitions: readonly Definition[],
  lookUp: (name: LuaValue) => number,
): Pattern {
  const rules = definitions.map(({ name }): Rule => ({ name, body: FAIL }));
  const used = new Set([rules[0]]);
  const bound = new Map<Pattern, Pattern>();

  function invoke(index: number, extra = 0): Pattern {
    const { pattern } = definitions[index];
    used.add(rules[index]);
    return !pattern.open && pattern.size <= LARGEST_INLINED
      ? pattern
      : make({ kind: 'call', rule: rules[index] }, extra);
  }

  function bind(pattern: Pattern): Pattern {
    limits.spend(1);
    if (!pattern.open) return pattern;
    if (pattern.kind === 'reference') return invoke(lookUp(pattern.name));
    let result = bound.get(pattern);
    if (result !== undefined) return result;
    if ('items' in pattern) result = make({ ...pattern, items: pattern.items.map(bind) });
    else result = 'body' in pattern ? make({ ...pattern, body: bind(pattern.body) }) : pattern;
    bound.set(pattern, result);
    return result;
  }

  rules.forEach((rule, index) => (rule.body = bind(definitions[index].pattern)));
  const checked = rules.filter((rule) => used.has(rule));
  refuseLeftRecursion(limits, checked);
  for (const rule of checked) {
    limits.spend(rule.body.size);
    refuseEmptyLoops(rule);
  }
  return invoke(
    0,
    checked.reduce((sum, { body }) => sum + body.weight, 0),
  );
}

function refuseLeftRecursion(limits: Limits, rules: readonly Rule[]): void {
  const entered = new Set<Rule>();
  const finished = new Set<Rule>();

  function enter(rule: Rule): void {
    if (finished.has(rule)) return;
    if (entered.has(rule)) throw new PatternError(`rule '${rule.name}' may be left recursive`);
    entered.add(rule);
    visit(rule.body);
    finished.add(rule);
  }

  /** Enters each rule that may be called before anything is consumed. */
  function visit(pattern: Pattern): void {
    limits.spend(1);
    if (pattern.kind === 'call') return enter(pattern.rule);
    if ('body' in pattern) return visit(pattern.body);
    if (!('items' in pattern)) return;
    for (const item of pattern.items) {
      visit(item);
      if (pattern.kind === 'sequence' && !isNullable(item)) return;
    }
  }

  rules.forEach(enter);
}

function refuseEmptyLoops(rule: Rule): void {
  if (find(rule.body, (part) => part.kind === 'repeat' && part.most === Infinity && isNullable(part.body))) {
    throw new PatternError(`empty loop in rule '${rule.name}'`);
  }
}
