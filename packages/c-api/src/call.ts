/**
 * One call of a C function. JavaScript drives it: it runs the function's fiber, serves the request that this stops at,
 * pushes the results, and runs it again. So no C frame is ever beneath a JavaScript one.
 *
 * A request may run Lua, which may unwind. The call then waits in a task, like any library function. If an error drops
 * that frame, the fiber is simply used again, as if by a long jump. If the thread has yielded meanwhile, the function
 * goes on at its continuation.
 */
import { Request, Role, Status } from '@perilune/vm/vocabulary';
import type { HostFrame, Outcome, Task } from '@perilune/vm/vocabulary';
import { addon, mail } from './addon';
import { acquireFiber, releaseFiber, waiters } from './fibers';
import type { Waiter } from './fibers';
import { goOnInChild } from './fork';
import { Entry, Mail, Sequel, writeInteger } from './layout';
import { RETURN, serve } from './requests/index';
import { runtime } from './runtime';
import type { Stack } from './stack';
import type { CThread } from './thread';

const NO_FIBER = -1;

export class Call implements Waiter {
  private fiber = NO_FIBER;
  /** The thread's count of them when the call began to wait. */
  private resumptions = 0;
  /** The stack that the thread showed before. It is this call's own where that is borrowed, as by a reader. */
  private readonly outer: Stack | undefined;

  constructor(private readonly stack: Stack) {
    this.outer = stack.thread.shown;
  }

  /** @param address the function or reader to enter */
  run(entry: Entry, address = 0): Outcome {
    const { stack } = this;
    const { bridge, thread, vm } = stack;
    let target = thread;
    let wanted = 0;
    let sequel = Sequel.Resume;
    try {
      if (this.fiber === NO_FIBER) this.fiber = acquireFiber();
      for (;;) {
        // C may print, and what Lua has written comes first.
        bridge.streams.stdout.drain();
        if (thread.shown !== stack) thread.show(stack);
        mail[Mail.Fiber] = this.fiber;
        mail[Mail.Entry] = entry;
        if (entry !== Entry.Request) {
          writeInteger(mail, Mail.Entered, thread.address);
          writeInteger(mail, Mail.Address, address);
        }
        addon.run();
        if (stack.hasDeferred) stack.takeDeferredSteps();
        if (mail[Mail.Request] === RETURN) return this.finish(mail[Mail.First]);
        wanted = mail[Mail.Wanted];
        sequel = mail[Mail.Sequel];
        target = mail[Mail.State] === thread.id ? thread : bridge.threadWithId(mail[Mail.State]);
        const outcome = target === thread ? serve(stack) : this.serveOther(target);
        if (outcome === null && target.bridge.vm.count < 0) break;
        if (wanted !== 0) this.stackOf(target).receive(outcome, wanted);
        entry = sequel === Sequel.Continue ? Entry.Continuation : Entry.Request;
      }
    } catch (thrown) {
      runtime.raiseThrown(vm, thrown);
    }
    return this.wait(target, wanted, sequel);
  }

  private stackOf(target: CThread): Stack {
    return target === this.stack.thread ? this.stack : target.stack;
  }

  /** Lua code that is called on another thread runs on this one, unless that is of another state. */
  private serveOther({ bridge, stack }: CThread): Outcome {
    bridge.touch(stack.thread);
    if (bridge === this.stack.bridge) return serve(stack);
    const completion = runtime.execute(bridge.vm, () => serve(stack));
    bridge.streams.stdout.drain();
    if (completion.kind === 'halt') throw completion.halt;
    if (completion.kind === 'error')
      throw new runtime.Fault(`unprotected error in another state (${runtime.toText(completion.value) ?? '?'})`, 1);
    return bridge.vm.list(completion.values);
  }

  private finish(count: number): Outcome {
    const { stack } = this;
    const outcome = stack.takeResults(count);
    this.end();
    if (mail[Mail.IsLate] !== 0) {
      mail[Mail.IsLate] = 0;
      stack.vm.charge(stack.vm.fuelBatch);
      if (mail[Mail.HasForked] !== 0) goOnInChild();
    }
    return outcome;
  }

  private end(): void {
    const { stack, outer } = this;
    this.release();
    if (stack === outer) return;
    if (stack.thread.shown === stack) stack.thread.show(outer);
    stack.bridge.retire(stack);
  }

  private release(): void {
    if (this.fiber !== NO_FIBER) releaseFiber(this.fiber);
    this.fiber = NO_FIBER;
  }

  releaseIfAbandoned(): void {
    const { thread, resumptions } = this.stack.thread;
    if (thread.status !== Status.Suspended && thread.status !== Status.Dead && resumptions === this.resumptions) return;
    waiters.delete(this);
    this.release();
  }

  /** Joins the unwinding that a request has begun. */
  private wait(target: CThread, wanted: number, sequel: Sequel): null {
    const { stack } = this;
    const { thread, vm, marks } = stack;
    if (vm.unwinding.request === Request.Error && vm.unwinding.innermost === undefined && marks.length === 0) {
      this.end();
      return null;
    }
    if (sequel === Sequel.Continue) this.release();
    else waiters.add(this);
    if (sequel !== Sequel.Resume) {
      thread.watchResumptions();
      thread.show(undefined);
    }
    this.resumptions = thread.resumptions;
    runtime.perform(vm, this.goOn(target, wanted, sequel), sequel === Sequel.Resume ? Role.Barrier : Role.Plain);
    const frame = vm.unwinding.outermost as HostFrame;
    frame.args = stack.anchor;
    if (marks.length > 0 && stack !== this.outer) frame.closing = marks.map((index) => stack.at(index)).reverse();
    return null;
  }

  private *goOn(target: CThread, wanted: number, sequel: Sequel): Task {
    let isDropped = true;
    try {
      yield null;
      this.stackOf(target).receive(null, wanted);
      isDropped = false;
    } finally {
      waiters.delete(this);
      if (isDropped) this.end();
    }
    const hasYielded = sequel === Sequel.Continue || this.stack.thread.resumptions !== this.resumptions;
    return this.run(hasYielded ? Entry.Continuation : Entry.Request);
  }
}
