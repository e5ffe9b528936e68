// With PERILUNE_PICTURE=docs/playground.png, this also takes the picture that the README shows.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { allVersions, describeWith, luac, root, runSync, temporaryFolder } from '../support';

const RESULTS = 'fib(23) = 28657\nfib(24) = 46368\nfib(25) = 75025\n[1,2,3]\n';

describeWith(['chromium'], 'the playground in Chromium', () => {
  let server: ChildProcess;
  let address: string;
  let browser: Browser;
  const errors: Error[] = [];

  before(async () => {
    server = spawn(process.execPath, [join(root, 'examples/browser/serve.mjs')], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const started = Promise.race([once(server.stdout!, 'data'), once(server, 'close')]);
    const { chromium } = await import('playwright-core');
    const candidates = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'chromium'));
    browser = await chromium.launch({
      executablePath: candidates.find((path) => existsSync(path)),
      args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
    });
    address = String((await started)[0]).trim();
    assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  });

  afterEach(() => assert.deepEqual(errors.splice(0), []));

  after(async () => {
    await browser?.close();
    server.kill();
  });

  async function open(policy?: string): Promise<Page> {
    const page = await browser.newPage({ viewport: { width: 960, height: 480 } });
    page.on('pageerror', (error) => errors.push(error));
    if (policy !== undefined) {
      const headers = { 'Content-Security-Policy': policy };
      await page.route(address, (route) => route.fulfill({ path: join(root, 'examples/browser/index.html'), headers }));
    }
    await page.goto(address);
    return page;
  }

  async function run(page: Page, source?: string): Promise<string> {
    if (source !== undefined) await page.fill('#source', source);
    await page.click('#run');
    await page.locator('#status', { hasText: /Done|Failed/ }).waitFor();
    return (await page.textContent('#output'))!;
  }

  it('runs and lists in each version, and compiles hot code', async () => {
    const page = await open();
    const cwd = temporaryFolder({ 'page.lua': await page.inputValue('#source') });
    for (const version of allVersions) {
      await page.selectOption('#version', version);
      assert.equal(await run(page), `Lua ${version}\t${version > '5.2' ? '3.0' : '3'}\n${RESULTS}`);
      assert.match((await page.textContent('#status'))!, /compiled: [1-9]/);
      const { stdout } = runSync(luac(version), ['-l', '-p', 'page.lua'], { cwd });
      assert.equal(await page.textContent('#listing'), stdout.trimStart());
      if (version === '5.4' && process.env.PERILUNE_PICTURE)
        await page.screenshot({ path: process.env.PERILUNE_PICTURE });
    }

    assert.match(await run(page, 'x = = "é"'), /^page\.lua:1: unexpected symbol near '='/);
    assert.match((await page.textContent('#listing'))!, /^page\.lua:1: unexpected symbol/);
    const modules = `local long = ("é"):rep(9000)
      print(require "re".match("olá", "{'ol' .+}"), require "cmsgpack".unpack(require "cmsgpack".pack(long)) == long,
        require "struct".pack(">I2", 0x4142), require "bit".tohex(255), (pcall(require, "lfs")))`;
    assert.equal(await run(page, modules), 'olá\ttrue\tAB\t000000ff\tfalse\n');

    await page.fill('#source', 'while true do print "é" end');
    await page.click('#run');
    await page.click('#stop');
    await page.locator('#status', { hasText: 'Stopped' }).waitFor();
    assert.match((await page.textContent('#output'))!, /é\naborted\nstack traceback:\n[^]*\tpage\.lua:1:/);
  });

  it('interprets under a policy that forbids eval', async () => {
    const page = await open("script-src 'self'");
    assert.equal(await run(page), `Lua 5.4\t3.0\n${RESULTS}`);
    assert.match((await page.textContent('#status'))!, /compiled: 0$/);
  });
});
