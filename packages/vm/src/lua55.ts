/** `@perilune/vm/5.5`: importing this adds Lua 5.5 to a bundle for a browser. On Node it is there already. */
import { addLua55 } from './versions/lua55/index';

addLua55();
