/** `@perilune/vm/5.1`: importing this adds Lua 5.1 to a bundle for a browser. On Node it is there already. */
import { addLua51 } from './versions/lua51/index';

addLua51();
