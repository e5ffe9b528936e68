/** What a breakpoint does when the program reaches its line. */
import type { Evaluator, LuaFrame } from '@perilune/vm/internal';
import { toBytes } from '@perilune/vm/node';
import { hitTest } from '../adapter/hit-condition';
import type { PlacedBreakpoint } from './messages';
import { failureOf, say } from './text';

export class Breakpoint {
  private hits = 0;
  private readonly isDue: ((hits: number) => boolean) | undefined;

  constructor(
    readonly placed: PlacedBreakpoint,
    private readonly evaluator: Evaluator,
    private readonly log: (text: string) => void,
  ) {
    this.isDue = hitTest(placed.hitCondition);
  }

  /** Says whether to stop. A condition that fails does stop, so that the mistake is seen. */
  reach(frame: LuaFrame): boolean {
    const { condition, logMessage } = this.placed;
    if (condition?.trim()) {
      const completion = this.evaluator.evaluate(frame, toBytes(condition), false);
      if (completion.kind !== 'results') {
        this.log(`The condition '${condition}' failed: ${failureOf(frame.vm, completion)}\n`);
        return true;
      }
      if ((completion.values[0] ?? false) === false) return false;
    }
    if (!this.isDue?.(++this.hits)) return false;
    if (!logMessage) return true;
    this.log(`${this.fillIn(logMessage, frame)}\n`);
    return false;
  }

  /** An expression in braces may have one more level of them. */
  private fillIn(message: string, frame: LuaFrame): string {
    return message.replace(/\{((?:[^{}]|\{[^{}]*\})+)\}/g, (_, expression: string) => {
      const completion = this.evaluator.evaluate(frame, toBytes(expression), false);
      return completion.kind === 'results'
        ? say(frame.vm, completion.values[0])
        : `<${failureOf(frame.vm, completion)}>`;
    });
  }
}
