import assert from 'node:assert/strict';
import { LuaError } from '../../src/index';

/** The LuaError that an action throws. */
export function failure(action: () => unknown): LuaError {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof LuaError, String(error));
    return error;
  }
  assert.fail('nothing was thrown');
}

export async function rejection(promise: Promise<unknown>): Promise<LuaError> {
  const error = await promise.then(
    () => assert.fail('the promise was fulfilled'),
    (reason) => reason,
  );
  assert.ok(error instanceof LuaError, String(error));
  return error;
}

/** What an action writes with `console.warn`. */
export function warningsOf(action: () => unknown): string[] {
  const { warn } = console;
  const warnings: string[] = [];
  console.warn = (text) => warnings.push(text);
  try {
    action();
  } finally {
    console.warn = warn;
  }
  return warnings;
}
