interface Builtins {
  child_process: typeof import('node:child_process');
  os: typeof import('node:os');
  readline: typeof import('node:readline');
  sea: { isSea(): boolean };
  stream: typeof import('node:stream');
  tty: typeof import('node:tty');
  url: typeof import('node:url');
  v8: typeof import('node:v8');
  vm: typeof import('node:vm');
  worker_threads: typeof import('node:worker_threads');
}

/** Node's `require`, out of a bundler's sight. It takes a built-in module or an absolute path. */
export function requireModule(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it at every start
  const { createRequire } = require('node:module') as typeof import('node:module');
  return createRequire(process.execPath)(name);
}

/** One of Node's modules that take milliseconds to load, and so are loaded when first needed. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return requireModule(`node:${name}`) as Builtins[Name];
}
