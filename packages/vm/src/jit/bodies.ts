import type { Body } from '../code/body';
import { decode } from '../code/decode';
import { Op } from '../code/instruction';
import type { Unit } from '../runtime/state/unit';
import { restoreFeedback } from './archived-feedback';

/** A function's instructions, with the feedback that earlier runs have left for them. */
export function bodyOf(unit: Unit): Body {
  if (unit.body !== undefined) return unit.body;
  const { onCoveredChunk, supervisor } = unit.vm.observers;
  const marker = supervisor !== undefined ? Op.Line : onCoveredChunk && Op.Cover;
  if (marker === Op.Cover) unit.counters = new Float64Array(unit.proto.code.length + 1);
  const body = (unit.body = decode(unit.proto, marker));
  const feedback = unit.compilations?.archivedFeedback;
  if (feedback !== undefined) restoreFeedback(unit, body, feedback);
  return body;
}
