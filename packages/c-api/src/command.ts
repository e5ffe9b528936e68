/** What the `lua` command loads, and what builds its executable. */
export { compileAddon } from './build';
export { cModules } from './index';
