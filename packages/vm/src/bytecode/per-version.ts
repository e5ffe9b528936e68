import type { LuaVersion } from './proto';

/**
 * One part of each Lua version, made when it is first asked for. Every bundle has 5.4 and 5.3. The others add their
 * parts themselves, so that a page which does not import them does not carry them.
 */
export class PerVersion<Part> {
  private readonly made: Partial<Record<LuaVersion, Part>> = {};

  constructor(private readonly makers: Partial<Record<LuaVersion, () => Part>>) {}

  add(version: LuaVersion, make: () => Part): void {
    this.makers[version] = make;
  }

  get(version: LuaVersion): Part {
    return (this.made[version] ??= (this.makers[version] ?? absent(version))());
  }
}

function absent(version: LuaVersion): never {
  throw new TypeError(`Lua ${version} is not in this bundle: import '@perilune/vm/${version}' first`);
}
