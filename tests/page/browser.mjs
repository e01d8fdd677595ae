// Writes pages with loopflow, and opens them in headless Chromium.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, before } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const HOUR = 3600;
export const TOWN = fs.readFileSync(path.join(ROOT, 'networks/town.inp'), 'utf8');
const BIN = path.join(process.env.LOOPFLOW_BUILD ?? path.join(ROOT, 'build'), 'bin');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'loopflow-page-'));
let browser;

before(async () => {
  const places = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? places.find((place) => fs.existsSync(place));
  assert.ok(executablePath, 'install chromium, or name a browser in CHROMIUM');
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
});

after(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
});

export const inScratch = (name) => path.join(scratch, name);

/** Runs one of the built programs in the scratch folder. */
export function call(program, words, status = 0) {
  const ended = spawnSync(path.join(BIN, program), words, { cwd: scratch, encoding: 'utf8' });
  assert.equal(ended.status, status, ended.error?.message ?? ended.stdout + ended.stderr);
}

/** A CSV export as a function of time, ID and column. */
export function readTable(name) {
  const [heads, ...rows] = fs.readFileSync(inScratch(name), 'utf8').split('\n').map((line) => line.split(','));
  return (time, id, column) => rows.find((row) => row[0] === String(time) && row[1] === id)[heads.indexOf(column)];
}

/** Writes NAME.inp, NAME.html, NAME.out and the tables in NAME/. */
export function run(name, model, options = []) {
  fs.writeFileSync(inScratch(`${name}.inp`), model);
  call('loopflow', ['run', `${name}.inp`, '--html', `${name}.html`, '--csv', name, '-o', `${name}.out`, ...options]);
  return { nodes: readTable(`${name}/nodes.csv`), links: readTable(`${name}/links.csv`) };
}

/** Hands a page to `visit`, and fails if it logs anything, throws, or asks for any other file. */
export async function withPage(name, visit) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
  const address = pathToFileURL(inScratch(name)).href;
  const complaints = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url() === address || complaints.push(request.url()));
  try {
    await page.goto(address);
    await visit(page);
    await painted(page);
  } finally {
    await page.close();
    assert.deepEqual(complaints, []);
  }
}

const painted = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** What a canvas shows once pending drawing is done. */
export async function picture(page, selector) {
  await painted(page);
  return page.locator(selector).evaluate((canvas) => canvas.toDataURL());
}

export async function find(page, id) {
  await page.fill('#search', id);
  await page.press('#search', 'Enter');
}

export const tableRows = (page, table) =>
  page.locator(`${table} tbody tr`).evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));

/** Clicks the map so many pixels from its middle, and returns the name of the element that is then selected. */
export async function clickMap(page, across, down = 0) {
  const box = await page.locator('#map').boundingBox();
  await page.mouse.click(box.x + box.width / 2 + across, box.y + box.height / 2 + down);
  return page.textContent('#element-name');
}

/** The cells that follow a label in the selected element's table. */
export async function shownValues(page, label) {
  return (await tableRows(page, '#values')).find((cells) => cells[0] === label).slice(1);
}

/** The text is the value, rounded to the decimals that it has. */
export function assertShows(text, value) {
  const decimals = text.split('.')[1].length;
  assert.ok(decimals >= 2 && Math.abs(text - value) <= 0.51 * 10 ** -decimals, `${text} is shown for ${value}`);
}
