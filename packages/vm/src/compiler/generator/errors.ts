/** The generator runs behind the parser, which may have met an error of its own. The one that is earlier is thrown. */
import { lexerAt } from '../lexer/lexer';
import type { Source } from '../lexer/source';
import type { Mark } from '../tree/expressions';

function throwEarlierFailure({ failure, failureMark }: Source, mark: Mark): void {
  if (failure !== undefined && mark > failureMark) throw failure;
}

/** Fails with a message that shows the token after `mark`. */
export function failNear(source: Source, message: string, mark: Mark): never {
  throwEarlierFailure(source, mark);
  throw lexerAt(source, mark).errorNear(message);
}

/** Fails because one of a function's lists is full. */
export function failTooMany(source: Source, what: string, limit: number, mark: Mark): never {
  throwEarlierFailure(source, mark);
  throw source.bareErrorAt(mark, source.syntax.describeOverflow?.(what) ?? `too many ${what} (limit is ${limit})`);
}
