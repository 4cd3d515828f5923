import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { COULOMB } from '../../core/units.ts';
import { CHROMIUM, launchChromium, viewColours } from '../support/browser.ts';
import { EXAMPLE, exampleFile } from '../support/cli.ts';
import {
  download,
  drop,
  fillOptions,
  openPage,
  shownResult,
  startPlainHost,
  startWeb,
} from '../support/web.ts';
import { expectCommandsNumbers, press, textOf } from '../support/web-tasks.ts';

const FOLDER = fileURLToPath(new URL('../../dist/web', import.meta.url));
const PEPTIDES = readFileSync(exampleFile('peptides.pdb'));
const ION = 'ATOM 1 NA NA 1 0.000 0.000 0.000 1.0 2.0\n';
/** Born's energy of that ion in water, kcal/mol. Salt adds 0.3%. */
const BORN = -81.98;

async function expectToSolveIon(page: Page): Promise<void> {
  await drop(page, 'ion.pqr', ION);
  expect((await shownResult(page)).energy.polar / BORN).toBeCloseTo(1, 2);
}

describe.skipIf(!CHROMIUM)('the page, in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  test.for([
    ['from bjerrum web, at 1,440 pixels', true, 1440],
    ['from a plain host, at 390 pixels', false, 390],
  ] as const)("each task gives the command's numbers, %s", async ([, isIsolated, width]) => {
    const page = await openPage(browser, await (isIsolated ? startWeb() : startPlainHost(FOLDER)), width);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isIsolated);
    await expectCommandsNumbers(page, width);
    expect(await textOf(page, '#prepared')).toContain('ends of chains');
    expect(await download(page, 'PQR file')).toMatch(/^ATOM .* HE1 +TRP/m);
    expect(await download(page, 'Report')).toContain('bjerrum titrate peptides.pdb');
  });

  test('the keyboard alone solves the example and turns it, and the pointer names its atoms', async () => {
    const page = await openPage(browser, await startWeb());
    const tabTo = async (selector: string): Promise<void> => {
      for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses++) {
        expect(presses, selector).toBeLessThan(50);
        await page.keyboard.press('Tab');
      }
    };
    await tabTo('#example');
    await page.keyboard.press('Enter');
    await page.locator('.view[data-drawn]').waitFor();
    expect((await viewColours(page)).red).toBeGreaterThan(0.05);
    await tabTo('canvas');
    const named = new Set<string>();
    for (let turn = 0; turn < 4; turn++) {
      await page.keyboard.press('ArrowLeft');
      named.add(await textOf(page, '.stage output'));
    }
    expect(named.size).toBeGreaterThan(1);
    await page.locator('canvas').hover({ position: { x: 15, y: 15 } });
    expect(await page.locator('.stage output').textContent()).toBe('');
    await page.locator('canvas').hover();
    const [, number, atom, residue] = /^atom (\d+) \((\S+) of (\w+)/.exec(
      await textOf(page, '.stage output'),
    );
    const records = readFileSync(EXAMPLE, 'utf8').match(/^(ATOM|HETATM).*/gm);
    expect(records[Number(number) - 1].split(/ +/).slice(2, 4)).toEqual([atom, residue]);
  });

  test('bad files, bad options and too large a job are refused beside their causes', async () => {
    const page = await openPage(browser, await startWeb());
    await drop(page, 'bad.pqr', `${ION}ATOM 2 CL CL 2 5.000 0.000 0.000 -1.0 wide\n`);
    expect(await textOf(page, '#file-error')).toMatch(/^bad\.pqr, line 2: /);
    await drop(page, 'cut.pdb.gz', gzipSync(PEPTIDES).subarray(0, 300));
    expect(await textOf(page, '#file-error')).toContain('cut short');
    await fillOptions(page, { '--salt': 'lots' });
    await drop(page, 'ion.pqr.gz', gzipSync(ION));
    expect(await textOf(page, '#error-salt')).toMatch(/^--salt must be a number/);
    await press(page, 'Reset the options');
    await page.getByText('More options').click();
    await fillOptions(page, { '--spacing': '0.001' });
    await press(page, 'Run');
    expect(await textOf(page, '#run-error')).toMatch(/needs about .* of memory/);
    await press(page, 'Reset the options');
    await expectToSolveIon(page);
  });

  test("binding waits for its parts, and a distant ligand binds by Coulomb's law", async () => {
    const page = await openPage(browser, await startWeb());
    await press(page, 'Binding');
    await drop(page, 'pair.pqr', `${ION}ATOM 2 CL LIG 2 30.000 0.000 0.000 -1.0 2.0\n`);
    await page.locator('#option-chains:focus').waitFor();
    await fillOptions(page, { '--ligand': 'LIG', '--salt': '0' });
    await page.keyboard.press('Enter');
    expect((await shownResult(page)).binding.total / (-COULOMB / (80 * 30))).toBeCloseTo(1, 1);
  });

  test('what was prepared is shown again after an option that failed is taken back', async () => {
    const page = await openPage(browser, await startWeb());
    await expectToSolveIon(page);
    await fillOptions(page, { '--ph': '5' });
    await page.locator('#run').click();
    await page.locator('.error:not(:empty)').waitFor();
    expect(await page.locator('#prepared details').count()).toBe(0);
    await fillOptions(page, { '--ph': '' });
    await page.locator('#run').click();
    await shownResult(page);
    expect(await page.locator('#prepared details').count()).toBe(1);
  });

  test("an option's file with the structure's name is refused", async () => {
    const page = await openPage(browser, await startWeb());
    const other = { name: 'ion.pqr', mimeType: 'text/plain', buffer: Buffer.from('another') };
    await page.locator('#option-coordinates').setInputFiles(other);
    await drop(page, 'ion.pqr', ION);
    expect(await page.locator('.error:not(:empty)').textContent()).toContain('rename one');
  });

  test('names stay text, and settings survive a reload', async () => {
    const page = await openPage(browser, await startWeb());
    await fillOptions(page, { '--eps-in': '2' });
    await page.reload();
    await drop(page, '<img src=x><script>.pqr', ION.replace('NA NA', 'NA <script>'));
    expect((await shownResult(page)).model.epsIn).toBe(2);
    for (const place of ['#file-name', '#prepared', '#result .masthead', '#result pre'])
      expect(await textOf(page, place)).toContain('<img src=x><script>.pqr');
    expect(await page.locator('#result td').allTextContents()).toContainEqual(
      expect.stringContaining('<script>'),
    );
    await page.locator('canvas').hover();
    expect(await textOf(page, '.stage output')).toContain('NA of <script>');
    expect(await page.locator('body img, body script:not(.scene)').count()).toBe(0);
  });

  test('a run shows its estimate, and gives way to Cancel or to a second file', async () => {
    const page = await openPage(browser, await startWeb());
    const startLongRun = async (): Promise<void> => {
      await fillOptions(page, { '--tolerance': '0.00001' });
      await drop(page, 'peptides.pdb', PEPTIDES);
      await page.locator('#estimate', { hasText: /± .* so far/ }).waitFor();
      await fillOptions(page, { '--tolerance': '' });
    };
    await startLongRun();
    await press(page, 'Cancel');
    expect(await textOf(page, '#notice')).toContain('cancelled');
    expect(await page.locator('#status').isHidden()).toBe(true);
    await startLongRun();
    await expectToSolveIon(page);
  });

  test('the first load is under 1.5 MB gzipped, and what only ligands need comes later', async () => {
    const page = await openPage(browser, await startPlainHost(FOLDER));
    const asked = new Set<string>();
    page.context().on('request', (request) => asked.add(request.url().split('/').at(-1) || 'index.html'));
    await page.reload();
    await expectToSolveIon(page);
    const loaded = () => readdirSync(FOLDER).filter((name) => asked.has(name));
    const first = loaded();
    expect(first).toContain('worker.js');
    const bytes = first.reduce((sum, name) => sum + gzipSync(readFileSync(join(FOLDER, name))).length, 0);
    expect(bytes).toBeLessThan(1.5e6);
    const water = [
      '@<TRIPOS>MOLECULE',
      'water',
      '3 2',
      'SMALL',
      'NO_CHARGES',
      '@<TRIPOS>ATOM',
      '1 O 0 0 0 O.3 1 LIG',
      '2 H1 0.957 0 0 H 1 LIG',
      '3 H2 -0.24 0.927 0 H 1 LIG',
      '@<TRIPOS>BOND',
      '1 1 2 1',
      '2 1 3 1',
      '',
    ];
    await drop(page, 'water.mol2', water.join('\n'));
    expect((await shownResult(page)).input).toMatchObject({ format: 'mol2', atoms: 3 });
    expect(loaded().length).toBeGreaterThan(first.length);
  });
});
