import { LIST_BATCH } from '../../bytecode/opcode-info';
import type { Table } from '../tree/expressions';
import { isMultiple, pushResults } from './calls';
import { MULTIPLE } from './format';
import type { Generator } from './generator';

/** A keyed field is stored at once. List items pile up above the table, and are stored a batch at a time. */
export function pushTable(generator: Generator, node: Table): void {
  const { code, format, top: table } = generator;
  const { pc } = code;
  for (let count = 0; count < format.newTableLength; count++) code.emit(0, node.start);
  generator.reserve(1, node.start);

  const batch = format.listBatch?.(generator) ?? LIST_BATCH;
  let keys = 0;
  let stored = 0;
  let piled = 0;
  let isOpen = false;
  for (let field = node.fields; field !== undefined; field = field.next ?? node.nextField?.()) {
    const { key, value, isLast, end } = field;
    if (key !== undefined) {
      const place = format.fieldPlace(generator, table, key, field);
      code.emit(format.set(place, format.operand(generator, value, end)), end);
      generator.top = table + 1 + piled;
      keys++;
    } else if (isLast && isMultiple(value)) {
      pushResults(generator, value, MULTIPLE, node.end);
      isOpen = true;
    } else {
      generator.push(value, isLast ? node.end : end);
      if (++piled < batch || isLast) continue;
      format.storeItems(generator, table, stored, piled, end);
      stored += piled;
      piled = 0;
      generator.top = table + 1;
    }
  }
  if (isOpen || piled > 0) format.storeItems(generator, table, stored, isOpen ? MULTIPLE : piled, node.end);
  format.writeNewTable(generator, pc, table, stored + piled, keys);
  generator.top = table + 1;
}
