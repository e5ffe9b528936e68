import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { describeWith, root } from '../support';

const TYPES = { '.html': 'text/html', '.mjs': 'text/javascript', '.css': 'text/css' };

describeWith(['chromium'], 'the example page in Chromium', () => {
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://localhost');
    const file = join(root, pathname);
    const type = TYPES[extname(file)];
    if (type === undefined || !existsSync(file)) return void response.writeHead(404).end();
    if (searchParams.has('strict')) response.setHeader('Content-Security-Policy', "script-src 'self'");
    response.writeHead(200, { 'Content-Type': type }).end(readFileSync(file));
  });
  let browser: Browser;

  before(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { chromium } = await import('playwright-core');
    const candidates = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'chromium'));
    browser = await chromium.launch({
      executablePath: candidates.find((path) => existsSync(path)),
      args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
    });
  });

  after(async () => {
    await browser?.close();
    server.close();
  });

  for (const forbidsEval of [false, true]) {
    it(forbidsEval ? 'interprets under a policy that forbids eval' : 'compiles hot code', async () => {
      const page = await browser.newPage();
      const errors: Error[] = [];
      page.on('pageerror', (error) => errors.push(error));
      const { port } = server.address() as AddressInfo;
      await page.goto(`http://127.0.0.1:${port}/examples/browser/index.html${forbidsEval ? '?strict' : ''}`);
      await page.click('#run');
      const status = await page.locator('#status', { hasText: /Done|Stopped/ }).textContent();
      assert.equal(await page.textContent('#output'), 'fib(23) = 28657\nfib(24) = 46368\nfib(25) = 75025\n');

      await page.fill('#source', 'print "é" while true do end');
      await page.click('#run');
      await page.click('#stop');
      await page.locator('#status', { hasText: 'Stopped' }).waitFor();
      assert.match((await page.textContent('#output'))!, /^é\naborted\nstack traceback:\n\tpage\.lua:1:/);
      assert.deepEqual(errors, []);
      assert.match(status!, forbidsEval ? /compiled: 0$/ : /compiled: [1-9]/);
    });
  }
});
