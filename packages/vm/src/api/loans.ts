/**
 * Ties an asynchronous host function's calls back into Lua to the run that is waiting for it. After an `await`,
 * JavaScript cannot say on whose behalf code runs, but the values that it uses can: the function's arguments are on
 * loan from the run until its promise settles, and so is whatever the host reads from them or gets by calling them.
 */
import { isObject } from '../values/value';
import type { LuaObject, LuaValue } from '../values/value';

export interface Loan<Terms> {
  readonly terms: Terms;
  isOpen: boolean;
}

export class Loans<Terms> {
  /** The loan of the value that the host is using. */
  current: Loan<Terms> | undefined = undefined;
  private byValue: WeakMap<LuaObject, Loan<Terms>[]> | undefined = undefined;

  /**
   * @param common the values that the host has of its own accord, which are never on loan
   * @param areMet whether terms still allow a call
   */
  constructor(
    private readonly common: readonly LuaValue[],
    private readonly areMet: (terms: Terms) => boolean,
  ) {}

  /** Whether nothing has ever been lent. */
  get areNone(): boolean {
    return this.byValue === undefined;
  }

  open(values: readonly LuaValue[], terms: Terms): Loan<Terms> {
    const loan = { terms, isOpen: true };
    for (const value of values) if (isObject(value)) this.add(value, loan);
    return loan;
  }

  /** Takes note of a value that is on its way to the host. */
  pass(value: LuaObject): void {
    if (this.current !== undefined) this.add(value, this.current);
  }

  /** Does something with a value, under its loan if it has one. */
  through<Result>(value: LuaValue, action: () => Result): Result {
    const loan = this.loanOf(value);
    if (loan === undefined) return action();
    const outer = this.current;
    this.current = loan;
    try {
      return action();
    } finally {
      this.current = outer;
    }
  }

  /** Of several runs that have lent one value, the latest that may still go on. */
  loanOf(value: LuaValue): Loan<Terms> | undefined {
    const loans = isObject(value) ? this.byValue?.get(value) : undefined;
    return loans?.findLast(({ isOpen, terms }) => isOpen && this.areMet(terms)) ?? loans?.find(({ isOpen }) => isOpen);
  }

  private add(value: LuaObject, loan: Loan<Terms>): void {
    if (this.common.includes(value)) return;
    this.byValue ??= new WeakMap();
    const others = this.byValue.get(value)?.filter((other) => other.isOpen && other !== loan);
    this.byValue.set(value, [...(others ?? []), loan]);
  }
}
