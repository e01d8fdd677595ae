import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { assertShows, call, find, inScratch, picture, readTable, ROOT, shownValues, withPage } from './browser.mjs';

const HOUR = 3600;
const TOWN = fs.readFileSync(path.join(ROOT, 'networks/town.inp'), 'utf8');
const MOST_BYTES = 25e6;

/** Writes NAME.inp, NAME.html, NAME.out and the tables in NAME/. */
function run(name, model) {
  fs.writeFileSync(inScratch(`${name}.inp`), model);
  call('loopflow', ['run', `${name}.inp`, '--html', `${name}.html`, '--csv', name, '-o', `${name}.out`]);
  return { nodes: readTable(`${name}/nodes.csv`), links: readTable(`${name}/links.csv`) };
}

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
    const clickAt = async (across, down = 0) => {
      await page.mouse.click(x + across, y + down);
      return page.textContent('#element-name');
    };
    assert.equal(await clickAt(-100), 'Pipe In');
    assert.equal(await clickAt(0), 'Junction Middle');
    await page.mouse.down();
    await page.mouse.move(x + 200, y + 50, { steps: 3 });
    await page.mouse.up();
    assert.equal(await clickAt(100, 50), 'Pipe In');
    await page.click('#zoom-fit');
    assert.equal(await clickAt(100), 'Pipe On');

    const fitted = await picture(page, '#map');
    await page.mouse.wheel(0, -300);
    const zoomed = await picture(page, '#map');
    assert.notEqual(zoomed, fitted);
    await page.selectOption('#shown', 'velocity');
    assert.equal(await page.textContent('#legend-title'), 'Velocity (ft/s)');
    assert.notEqual(await picture(page, '#map'), zoomed);
  });
});

test('a comparison opens where the runs part, and shows both', async () => {
  const first = run('first', TOWN);
  const second = run('second', TOWN.replace('ABOVE 4.5', 'ABOVE 4.0'));
  call('loopflow', ['compare', 'first.inp', '--against', 'second.out', '--html', 'both.html'], 1);
  await withPage('both.html', async (page) => {
    assert.equal(await page.textContent('#verdict'), 'Different results');
    assert.equal(await page.textContent('#element-name'), 'Pump HighLift');
    assert.equal(await page.textContent('#legend-title'), 'Head difference (m)');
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
