// A rocks server on loopback, rocks that are made for a test, and `perilune` pointed at both.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, RequestListener } from 'node:http';
import { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { create } from 'tar';
import { root, run, temporaryFolder } from '../support';
import { libraries } from './compare';

/** Debian's LuaRocks stands in for the pinned release, and its `zip` packs the rocks. */
export const needs = ['/usr/bin/luarocks', 'zip'];

export const perilune = [process.execPath, join(root, 'bin/perilune')];

type Files = Record<string, string>;

export interface Rock {
  name: string;
  version?: string;
  dependencies?: string[];
  /** Lua and C files become modules, and those in bin/ commands. */
  files: Files;
  /** By default a source rock. Otherwise a rockspec, and the archive that it names. */
  isLoose?: boolean;
}

export const digest = (kind: string, bytes: Buffer) => createHash(kind).update(bytes).digest('hex');

export function tarball(cwd: string, path: string, prefix?: string): Buffer {
  const file = join(temporaryFolder(), 'archive.tar.gz');
  create({ file, cwd, prefix, gzip: true, sync: true, follow: true }, [path]);
  return readFileSync(file);
}

export const zip = (files: Files): Buffer => execFileSync('zip', ['-qr', '-', '.'], { cwd: temporaryFolder(files) });

function rockspec({ name, version, dependencies = [], files }: Rock, url: string, md5: string): string {
  const entries = (pattern: RegExp, keyOf: (path: string) => string) =>
    Object.keys(files)
      .filter((path) => pattern.test(path))
      .map((path) => `["${keyOf(path)}"] = "${path}"`);
  return `package = "${name}"
    version = "${version}"
    source = { url = "${url}", md5 = "${md5}", dir = "source" }
    dependencies = { ${dependencies.map((text) => `"${text}"`)} }
    build = {
      type = "builtin",
      modules = { ${entries(/^(?!bin\/).*\.(lua|c)$/, (path) => path.replace(/\.\w+$/, '').replaceAll('/', '.'))} },
      install = { bin = { ${entries(/^bin\//, (path) => path.slice(4))} } },
    }`;
}

export class RocksServer {
  /** By path. A function answers in its own way. */
  readonly files = new Map<string, Buffer | RequestListener>();
  readonly requests: string[] = [];
  url = '';
  /** Keeps every download on this server, and leaves nothing to run on PATH but Node. */
  env: NodeJS.ProcessEnv = {};
  private readonly repository: Record<string, string[]> = {};
  private readonly server = createServer((request, response) => {
    const path = new URL(request.url!, this.url).pathname.slice(1);
    const file = this.files.get(path);
    this.requests.push(path);
    if (typeof file === 'function') file(request, response);
    else response.writeHead(file ? 200 : 404, { 'content-length': file?.length ?? 0 }).end(file);
  });

  async start(...rocks: Rock[]): Promise<void> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    const luarocks = tarball(libraries, 'luarocks', 'luarocks-3/src');
    this.files.set('luarocks.tar.gz', luarocks);
    const path = temporaryFolder();
    execFileSync('ln', ['-s', process.execPath, join(path, 'node')]);
    this.env = {
      PATH: path,
      HOME: temporaryFolder(),
      // Debian's copies of the modules must not make up for a rock that is missing.
      LUA_PATH: './?.lua',
      PERILUNE_ROCKS_SERVER: this.url,
      PERILUNE_LUAROCKS_URL: `${this.url}/luarocks.tar.gz#sha256=${digest('sha256', luarocks)}`,
      no_proxy: '*',
    };
    this.publish(...rocks);
  }

  publish(...rocks: Rock[]): void {
    for (const { version = '1.0-1', ...rock } of rocks) {
      const stem = `${rock.name}-${version}`;
      const archive = tarball(temporaryFolder(rock.files), '.', 'source');
      const specification = rockspec({ ...rock, version }, `${this.url}/${stem}.tar.gz`, digest('md5', archive));
      if (rock.isLoose) this.files.set(`${stem}.rockspec`, Buffer.from(specification)).set(`${stem}.tar.gz`, archive);
      else {
        const contents = { [`${stem}.rockspec`]: specification, [`${stem}.tar.gz`]: archive.toString('latin1') };
        this.files.set(`${stem}.src.rock`, zip(contents));
      }
      (this.repository[rock.name] ??= []).push(
        `["${version}"] = { { arch = "${rock.isLoose ? 'rockspec' : 'src'}" } }`,
      );
    }
    const listed = Object.entries(this.repository).map(([name, versions]) => `["${name}"] = { ${versions} }`);
    const manifest = `commands = {} modules = {} repository = { ${listed} }`;
    this.files.set('manifest-5.4.zip', zip({ 'manifest-5.4': manifest })).set('manifest-5.1', Buffer.from(manifest));
  }

  install(cwd: string, args: string[] = [], env: NodeJS.ProcessEnv = {}) {
    return run(perilune, ['install', ...args], { cwd, env: { ...this.env, ...env } });
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}

export const words: Rock = { name: 'words', files: { 'words.lua': 'return "Hello"' }, isLoose: true };

export const greeter: Rock = {
  name: 'greeter',
  dependencies: ['lua >= 5.1', 'words', 'luafilesystem >= 1.8', 'lpeg', 'luasystem', 'lua-term', 'lua-cjson'],
  files: {
    'greeter/init.lua': 'require "lfs" return function(...) return table.concat({ require "words", ... }, "|") end',
    'bin/greet': '#!/usr/bin/env lua\nprint(require "greeter"(_VERSION, ...)) os.exit(#arg)',
  },
};
