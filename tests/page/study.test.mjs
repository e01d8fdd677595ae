import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { call, find, inScratch, picture, ROOT, shownValues, withPage } from './browser.mjs';

const TOWN = path.join(ROOT, 'networks/town.inp');

/** Runs a study into NAME.csv and NAME.html, and returns the rows. */
function study(name, words) {
  call('loopflow', [...words, '-o', `${name}.csv`, '--html', `${name}.html`]);
  return fs.readFileSync(inScratch(`${name}.csv`), 'utf8').trim().split('\n').slice(1).map((line) => line.split(','));
}

const firstColumn = (page) => page.locator('#results tbody td:first-child').allTextContents();

test('the table of fire flows is sorted and filtered, and leads to the map', async () => {
  const rows = study('fire', ['fireflow', TOWN, '--needed', '20']);
  const byColumn = (column) => [...rows].sort((a, b) => a[column] - b[column]).map(([id]) => id);
  await withPage('fire.html', async (page) => {
    assert.deepEqual(await firstColumn(page), byColumn(2));
    assert.equal(await page.locator('#results tr.beyond').count(), rows.filter((row) => row.at(-1) === 'fail').length);
    await page.click('#results th:nth-child(2) button');
    assert.deepEqual(await firstColumn(page), byColumn(1));
    await page.click('#results th:nth-child(2) button');
    assert.deepEqual(await firstColumn(page), byColumn(1).reverse());

    const before = await picture(page, '#map');
    await page.fill('#filter', 'hospi');
    assert.deepEqual((await firstColumn(page)).sort(), rows.filter((row) => row.includes('Hospital')).map(([id]) => id).sort());
    await page.click('#results tbody button:text-is("Hospital")');
    assert.equal(await page.textContent('#element-name'), 'Junction Hospital');
    assert.deepEqual(await shownValues(page, 'Available flow (L/s)'), [String(Number(Number(rows.find(([id]) => id === 'Hospital')[2]).toPrecision(4)))]);
    const chosen = await picture(page, '#map');
    assert.notEqual(chosen, before);
    await page.selectOption('#legend select', { label: 'Static pressure (m)' });
    assert.notEqual(await picture(page, '#map'), chosen);
  });
});

test('the page of outages opens on the worst link', async () => {
  study('outages', ['criticality', TOWN]);
  await withPage('outages.html', async (page) => {
    assert.equal(await page.textContent('#element-name'), 'Pipe P23');
    assert.equal(await page.textContent('#legend option:checked'), 'Unmet demand (L/s)');
    await find(page, 'P29');
    assert.deepEqual(await shownValues(page, 'Cut off'), ['1']);
    await find(page, 'Farm');
    assert.match(await page.textContent('#values'), /No results here/);
  });
});

test('the map of a batch has the lowest pressure of any scenario, and names stay text', async () => {
  const name = '<img/src=x/onerror=alert(1)>';
  const many = Array.from({ length: 300 }, (_, i) => `quiet${i},demand_multiplier,,0.5`).join('\n');
  fs.writeFileSync(inScratch('cases.csv'), `scenario,property,element,value\n${many}\n${name},demand,Farm,15\n`);
  study('batch', ['batch', TOWN, 'cases.csv', '--steady']);
  await withPage('batch.html', async (page) => {
    assert.equal(await page.textContent('#element-name'), `Scenario ${name}`);
    assert.match(await page.textContent('#conclusions'), /negative in 1 scenario/);
    await find(page, 'Farm');
    assert.deepEqual(await shownValues(page, 'Scenario'), [name]);
    assert.equal(await page.textContent('#shown-rows'), '200 of 301 shown');
    await page.click('#more');
    assert.equal((await firstColumn(page)).length, 301);
    assert.equal(await page.locator('img').count(), 0);
  });
});

test('a study of a model without coordinates has its table', async () => {
  fs.writeFileSync(inScratch('bare.inp'), '[JUNCTIONS]\nJ 0 1\n[RESERVOIRS]\nR 150\n[PIPES]\nP R J 999 4 99\n');
  study('bare', ['fireflow', 'bare.inp']);
  await withPage('bare.html', async (page) => {
    assert.ok(await page.isHidden('#map'));
    assert.deepEqual(await firstColumn(page), ['J']);
  });
});
