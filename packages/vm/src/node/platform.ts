export const IS_WINDOWS = process.platform === 'win32';
/** Whether this is Node itself, where Bun and Deno only have its modules. */
export const IS_NODE = process.versions.bun === undefined && process.versions.deno === undefined;
