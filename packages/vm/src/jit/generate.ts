/** Generates the JavaScript function for a region. */
import { EMITTERS } from './emit';
import { Emitter, RESTORE_DEPTH } from './emitter';
import type { Job } from './emitter';
import { emitEntry } from './entry';
import { ExitKind } from './exits';
import type { Exit } from './exits';
import { render, Walk } from './walk';

export interface Generated {
  /** A function of `vm`, `heap`, `results`, `exit` and the references, which returns the compiled function. */
  readonly source: string;
  readonly references: readonly unknown[];
  readonly exits: readonly Exit[];
  /** What the function adds to the machine's depth. */
  readonly depth: number;
}

/** @param name a JavaScript identifier, for profiles */
export function generate(job: Job, name: string): Generated {
  const e = new Emitter(job, EMITTERS);
  const { region, vm } = job;
  const { parameterCount, isVararg } = e.body.proto;
  const walk = new Walk(e, () => emitEntry(e));
  let code = render(e, walk, ({ target, facts }) => e.describeExit(ExitKind.HandOver, target, facts, '').text);
  const parameters = region.fromFrame
    ? ['frame']
    : Array.from({ length: parameterCount }, (_, register) => `r${register}`);
  const locals = [...e.variables].filter((variable) => !parameters.includes(variable));
  const countsDepth = e.callsOut && !region.fromFrame;
  const depth = countsDepth ? 24 + e.variables.size * 2 + parameterCount : 0;
  // Portable code spends fuel even if it makes no calls, since that is how it shows itself to be hot.
  if (countsDepth || (job.isPortable && !region.fromFrame)) {
    // The first exit is always the one for a function that has not begun.
    const stall = `${countsDepth ? `(vm.depth=depth+${depth})>${vm.depthLimit}||` : ''}--vm.fuel<0`;
    const args = ['this', ...parameters, ...(isVararg ? ['varargs'] : [])].join();
    code = `${countsDepth ? 'const depth=vm.depth;' : ''}if((${stall})&&${e.safePoint(0)})return exit(0,${args});\n${code}`;
  }
  if (isVararg && !region.fromFrame) parameters.push('...varargs');
  const declarations = locals.length === 0 ? '' : `let ${locals.join()};\n`;
  code = code.replaceAll(RESTORE_DEPTH, countsDepth ? 'vm.depth=depth;' : '');
  const references = ['vm', 'heap', 'results', 'exit', ...e.names.values()].join();
  const source = `(function(${references}){"use strict";return (function ${name}(${parameters.join()}){\n${declarations}${code}\n})})`;
  return { source, references: [...e.names.keys()], exits: e.exits, depth };
}
