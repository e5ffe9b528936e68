import type { Body } from '../code/body';
import { decode } from '../code/decode';
import type { Unit } from '../runtime/state/unit';
import { restoreFeedback } from './archived-feedback';

/** A function's instructions, with the feedback that earlier runs have left for them. */
export function bodyOf(unit: Unit): Body {
  if (unit.body !== undefined) return unit.body;
  const covered = unit.vm.observers.onCoveredChunk !== undefined;
  if (covered) unit.counters = new Float64Array(unit.proto.code.length + 1);
  const body = (unit.body = decode(unit.proto, covered));
  const feedback = unit.compilations?.archivedFeedback;
  if (feedback !== undefined) restoreFeedback(unit, body, feedback);
  return body;
}
