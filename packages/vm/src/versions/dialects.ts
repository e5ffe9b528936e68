import { dialectOf } from '../runtime/state/dialect';
import type { Dialect } from '../runtime/state/dialect';
import { versionNamed } from './index';

export const DIALECTS: Readonly<Record<'5.3' | '5.4', Dialect>> = {
  get '5.4'() {
    return dialectOf(versionNamed('5.4'));
  },
  get '5.3'() {
    return dialectOf(versionNamed('5.3'));
  },
};
