/** What the adapter and the debugged program say to one another. Lines count from 1, and paths are real ones. */
import type { DebugProtocol } from '@vscode/debugprotocol';

export interface PlacedBreakpoint extends DebugProtocol.SourceBreakpoint {
  readonly id: number;
}

/** The requests that only a stopped program can answer, with the protocol's own arguments. */
export interface Questions {
  threads: object;
  stackTrace: DebugProtocol.StackTraceArguments;
  scopes: DebugProtocol.ScopesArguments;
  variables: DebugProtocol.VariablesArguments;
  setVariable: DebugProtocol.SetVariableArguments;
  evaluate: DebugProtocol.EvaluateArguments;
  exceptionInfo: object;
}

export type Order =
  | { readonly kind: 'breakpoints'; readonly file: string; readonly breakpoints: readonly PlacedBreakpoint[] }
  | { readonly kind: 'errors'; readonly filters: readonly string[] }
  | { readonly kind: 'go'; readonly step?: 'in' | 'over' | 'out'; readonly reason?: 'entry' }
  | { readonly kind: 'pause' }
  | { readonly kind: 'question'; readonly command: keyof Questions; readonly arguments: object };

/** Each question gets one answer or refusal, in order. */
export type Report =
  | { readonly kind: 'stopped'; readonly body: DebugProtocol.StoppedEvent['body'] }
  | { readonly kind: 'log'; readonly text: string }
  | { readonly kind: 'answer'; readonly body: object }
  | { readonly kind: 'refusal'; readonly message: string };
