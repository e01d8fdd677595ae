import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { assertShows, call, clickMap, find, HOUR, inScratch, picture, run, shownValues, tableRows, TOWN, withPage } from './browser.mjs';

const MOST_BYTES = 25e6;

test('the slider and the search show the values of the run', async () => {
  const { nodes, links } = run('town', TOWN);
  await withPage('town.html', async (page) => {
    await find(page, 'hospital');
    assert.equal(await page.textContent('#element-name'), 'Junction Hospital');
    for (const hour of [7, 40, 72]) {
      const before = await picture(page, '#map');
      await page.fill('#time', String(hour));
      assert.equal(await page.textContent('#clock'), `${hour}:00`);
      assert.notEqual(await picture(page, '#map'), before);
      assertShows(...(await shownValues(page, 'Pressure (m)')), nodes(hour * HOUR, 'Hospital', 'pressure (m)'));
      assertShows(...(await shownValues(page, 'Chlorine (mg/L)')), nodes(hour * HOUR, 'Hospital', 'quality (mg/L)'));
    }
    await page.press('#time', 'ArrowLeft');
    await find(page, 'HighLift');
    assertShows(...(await shownValues(page, 'Flow (L/s)')), links(71 * HOUR, 'HighLift', 'flow (L/s)'));
    assert.deepEqual(await shownValues(page, 'Status'), [links(71 * HOUR, 'HighLift', 'status')]);
    for (const chart of ['#series', '#tanks', '#convergence']) assert.ok(await page.isVisible(`${chart} canvas`));
    assert.ok(await page.isHidden('#thinning'));
  });
});

test('the map is coloured, zoomed, panned and clicked', async () => {
  run('star', `[JUNCTIONS]\nMiddle 0 1\nEast 9 2\n[RESERVOIRS]\nWest 50\n[PIPES]\nIn West Middle 99 4 99\nOn Middle East 99 2 99
    [COORDINATES]\nWest -1 0\nMiddle 0 0\nEast 1 0\n`);
  await withPage('star.html', async (page) => {
    const box = await page.locator('#map').boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    assert.equal(await clickMap(page, -100), 'Pipe In');
    assert.equal(await clickMap(page, 0), 'Junction Middle');
    await page.mouse.down();
    await page.mouse.move(x + 200, y + 50, { steps: 3 });
    await page.mouse.up();
    assert.equal(await clickMap(page, 100, 50), 'Pipe In');
    await page.click('#zoom-fit');
    assert.equal(await clickMap(page, 100), 'Pipe On');

    const fitted = await picture(page, '#map');
    await page.mouse.wheel(0, -300);
    const zoomed = await picture(page, '#map');
    assert.notEqual(zoomed, fitted);
    await page.selectOption('#link-legend select', { label: 'Velocity (ft/s)' });
    assert.notEqual(await picture(page, '#map'), zoomed);
  });
});

test('a comparison opens with its verdict where the runs differ most, and shows both', async () => {
  const first = run('first', TOWN);
  const second = run('second', TOWN.replace('ABOVE 4.5', 'ABOVE 4.0'));
  call('loopflow', ['compare', 'first.inp', '--against', 'second.out', '--html', 'both.html'], 1);
  await withPage('both.html', async (page) => {
    assert.equal(await page.textContent('#verdict'), 'Different results');
    assert.match(await page.textContent('#verdict-text'), /^Different, and unexplained: the runs first part in pump HighLift at 2:00:00/);
    assert.equal(await page.textContent('#element-name'), 'Junction PumpOutlet');
    assert.equal(await page.textContent('#clock'), '8:00');
    assert.equal(await page.inputValue('#node-legend select'), 'head_difference');
    const highestBreak = Number(await page.locator('#node-legend input').last().inputValue());
    const difference = Number((await shownValues(page, 'Head (m)'))[2]);
    assert.ok(highestBreak < Math.abs(difference) && Math.abs(difference) < 10 * highestBreak);
    await page.click('#verdict-text button');
    assert.equal(await page.textContent('#element-name'), 'Pump HighLift');
    assert.deepEqual((await shownValues(page, 'Status')).slice(0, 2), ['open', 'closed']);
    await find(page, 'HillTank');
    await page.fill('#time', '30');
    const heads = await shownValues(page, 'Head (m)');
    [first, second].forEach(({ nodes }, i) => assertShows(heads[i], nodes(30 * HOUR, 'HillTank', 'head (m)')));
    assert.deepEqual(await page.locator('#series .keys span').allTextContents(), ['loopflow', 'EPANET']);
  });
  call('loopflow', ['compare', 'first.out', 'first.out', '--html', 'same.html']);
  await withPage('same.html', async (page) => assert.equal(await page.textContent('#verdict'), 'Same results'));
});

test('a model without coordinates has its tables, charts and warnings, and its text stays text', async () => {
  const title = '</script><script>console.error(1)</script> <!-- @DATA@ Überlauf';
  const id = '<img/src=x/onerror=alert(1)>&lt';
  run('bare', `[TITLE]\n${title}\n[JUNCTIONS]\n${id} 60 1\n[RESERVOIRS]\nR 50\n[PIPES]\nP R ${id} 99 4 99\n[TIMES]\nDuration 2\n`);
  await withPage('bare.html', async (page) => {
    assert.equal(await page.textContent('#title'), title);
    assert.ok(await page.isHidden('#map'));
    assert.ok(await page.isVisible('#series canvas'));
    await page.click('#lowest button');
    assert.equal(await page.textContent('#element-name'), `Junction ${id}`);
    assert.match(await page.textContent('#warnings'), /Negative pressures at 2:00:00/);
    assert.equal(await page.locator('img').count(), 0);
  });
});

test('a long run of a large model is thinned, and says so', async () => {
  call('loopflow-generate', ['20000', 'city.inp', '--hours', '240']);
  call('loopflow', ['run', 'city.inp', '--html', 'city.html']);
  assert.ok(fs.statSync(inScratch('city.html')).size < MOST_BYTES);
  await withPage('city.html', async (page) => {
    const stride = Number((await page.textContent('#thinning')).match(/one in (\d+)/)[1]);
    assert.ok(await page.isVisible('#thinning'));
    await page.fill('#time', '3');
    assert.equal(await page.textContent('#clock'), `${3 * stride}:00`);
  });
});

test('the lowest and the mean value count the periods that a page leaves out', async () => {
  // Of 10,002 minutes the page keeps the even ones, and only odd ones have a demand.
  run('minutes', `[JUNCTIONS]\nJ 0 100 Odd\n[RESERVOIRS]\nR 100\n[PIPES]\nP J R 1000 4 100\n[PATTERNS]\nOdd 0 1
    [TIMES]\nDuration 10001 min\nPattern Timestep 0:01\nReport Timestep 0:01\n`);
  await withPage('minutes.html', async (page) => {
    assert.match(await page.textContent('#thinning'), /one in 2 /);
    await page.selectOption('#query-subject', 'flow');
    await page.selectOption('#query-relation', 'above');
    await page.selectOption('#query-when', 'any');
    await page.fill('#query-limit', '99');
    const [[, now, lowest, , highest, , mean]] = await tableRows(page, '#results');
    assert.deepEqual([now, lowest, highest, mean].map(Math.round), [0, 0, 100, 50]);
  });
});

const largeModel = process.env.LOOPFLOW_LARGE_MODEL;
test('the page of a large real model stays small', { skip: !largeModel && 'LOOPFLOW_LARGE_MODEL is not set' }, async () => {
  call('loopflow', ['run', path.resolve(largeModel), '--html', 'large.html']);
  assert.ok(fs.statSync(inScratch('large.html')).size < MOST_BYTES);
  await withPage('large.html', async (page) => {
    const before = await page.textContent('#values tbody');
    await page.fill('#time', '15');
    assert.notEqual(await page.textContent('#values tbody'), before);
  });
});
