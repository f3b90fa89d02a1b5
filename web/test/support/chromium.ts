import {existsSync} from 'node:fs';
import {delimiter, join} from 'node:path';

import {chromium, type Browser, type BrowserContextOptions, type Page} from 'playwright-core';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // So that a screenshot has the page's own values.
  '--force-color-profile=srgb',
];

/** That of the variable CHROMIUM, or else the one on the PATH. */
export function startChromium(): Promise<Browser> {
  const places = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? places.find((path) => existsSync(path));
  if (!executablePath) throw new Error('chromium is not on the PATH, and CHROMIUM is not set');
  return chromium.launch({executablePath, args: FLAGS});
}

/** Fails if the page throws, or asks for anything beyond this machine. */
export async function withPage<T>(
  browser: Browser,
  options: BrowserContextOptions,
  action: (page: Page) => Promise<T>,
): Promise<T> {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
  page.on('request', (request) => {
    if (!/^(http:\/\/127\.0\.0\.1:|blob:|data:|file:)/.test(request.url()))
      faults.push(request.url());
  });
  try {
    const result = await action(page);
    if (faults.length > 0) throw new Error('the page has a fault');
    return result;
  } catch (cause) {
    throw faults.length > 0 ? new Error(faults.join('\n'), {cause}) : cause;
  } finally {
    await page.close();
  }
}
