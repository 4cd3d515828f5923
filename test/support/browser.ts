import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { programPath } from '../../validation/programs.ts';

/** Absent where Chromium is not installed: then skip the test. */
export const CHROMIUM = programPath('chromium', 'chromium-browser');

export function launchChromium(): Promise<Browser> {
  // A machine without a graphics card draws WebGL in software.
  return chromium.launch({ executablePath: CHROMIUM, args: ['--enable-unsafe-swiftshader'] });
}

/** Opens a report at the size of a phone, and expects no error, no request, and nothing wider than the screen. */
export async function openReport(browser: Browser, path: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 375, height: 667 } });
  onTestFinished(() => page.close());
  const url = pathToFileURL(path).href;
  const complaints: string[] = [];
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(String(error)));
  page.on('request', (request) => request.url() !== url && complaints.push(request.url()));
  await page.goto(url);
  const isDrawn = () => !document.querySelector('.view:not([data-drawn])');
  await expect
    .poll(async () => complaints.length > 0 || page.evaluate(isDrawn), { timeout: 120_000 })
    .toBe(true);
  expect(complaints).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  return page;
}

/** The shares of the first 3D view's pixels that are painted, and that are clearly red or blue. */
export function viewColours(page: Page): Promise<{ painted: number; red: number; blue: number }> {
  return page.evaluate(() => {
    const side = 64;
    const pen = new OffscreenCanvas(side, side).getContext('2d');
    pen.drawImage(document.querySelector('canvas'), 0, 0, side, side);
    const { data } = pen.getImageData(0, 0, side, side);
    const shares = { painted: 0, red: 0, blue: 0 };
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] < 100) continue;
      shares.painted += 1 / side ** 2;
      if (data[at] > data[at + 2] + 50) shares.red += 1 / side ** 2;
      if (data[at + 2] > data[at] + 50) shares.blue += 1 / side ** 2;
    }
    return shares;
  });
}
