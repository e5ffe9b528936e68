/** `@perilune/vm/5.2`: importing this adds Lua 5.2 to a bundle for a browser. On Node it is there already. */
import { addLua52 } from './versions/lua52/index';

addLua52();
