/** `@perilune/vm/node`: what the VM has on Node and nowhere else. */
/// <reference types="node" preserve="true" />
export { builtin } from './node/builtins';
export { commandArguments, fromBytes, toBytes, toPath } from './node/bytes';
export { grantFolders, type Grants } from './node/grants';
export { guardHeap } from './node/heap-guard';
export { createNodeHost } from './node/host';
export { SystemCalls, toSystemError } from './node/system-calls';
