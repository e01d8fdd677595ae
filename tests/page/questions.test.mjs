// An engineer's and a teacher's questions of the page of a run.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { assertShows, clickMap, HOUR, inScratch, picture, ROOT, run, tableRows, TOWN, withPage } from './browser.mjs';

/** Each junction's pressures, hour by hour, from the CSV export. */
function junctionPressures(name) {
  const [heads, ...rows] = fs.readFileSync(inScratch(`${name}/nodes.csv`), 'utf8').trim().split('\n').map((line) => line.split(','));
  const pressures = new Map();
  for (const row of rows.filter((one) => one.includes('junction'))) {
    pressures.set(row[1], [...(pressures.get(row[1]) ?? []), Number(row[heads.indexOf('pressure (m)')])]);
  }
  return pressures;
}

const foundIds = async (page) => (await tableRows(page, '#results')).map(([name]) => name.split(' ').at(-1));

/** The colour of the map's middle, as a swatch's style gives it. */
async function middleColour(page) {
  await picture(page, '#map');
  return page.locator('#map').evaluate((canvas) => {
    const copy = new OffscreenCanvas(1, 1).getContext('2d');
    copy.drawImage(canvas, -Math.floor(canvas.width / 2), -Math.floor(canvas.height / 2));
    const [red, green, blue] = copy.getImageData(0, 0, 1, 1).data;
    return `rgb(${red}, ${green}, ${blue})`;
  });
}

const swatchColour = (page, selector) => page.locator(selector).evaluate((swatch) => swatch.style.backgroundColor);

test('a query finds elements now or at any time, on the map and in a table that is sorted and saved', async () => {
  run('town', TOWN);
  const pressures = junctionPressures('town');
  const idsWhere = (meets) => [...pressures].filter(([, values]) => meets(values)).map(([id]) => id);
  await withPage('town.html', async (page) => {
    const unmarked = await picture(page, '#map');
    await page.fill('#query-limit', '35');
    assert.deepEqual((await foundIds(page)).sort(), idsWhere((values) => values[0] < 35).sort());
    assert.notEqual(await picture(page, '#map'), unmarked);
    await page.fill('#time', '8');
    assert.deepEqual((await foundIds(page)).sort(), idsWhere((values) => values[8] < 35).sort());

    await page.selectOption('#query-when', 'any');
    const lowest = (id) => Math.min(...pressures.get(id));
    const expected = idsWhere((values) => Math.min(...values) < 35).sort((a, b) => lowest(a) - lowest(b));
    assert.deepEqual(await foundIds(page), expected);
    assert.equal(await page.textContent('#results-title'), `Pressure (m) below 35 at any time: ${expected.length} junctions`);
    await page.click('#results th:first-child button');
    assert.deepEqual(await foundIds(page), expected.toSorted());

    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
    const [heads, ...lines] = fs.readFileSync(await download.path(), 'utf8').trim().split('\n').map((line) => line.split(','));
    assert.deepEqual(lines.map(([id]) => id), expected.toSorted());
    const farm = pressures.get('Farm');
    const saved = (head) => lines.find(([id]) => id === 'Farm')[heads.indexOf(head)];
    assertShows(saved('Lowest'), Math.min(...farm));
    assertShows(saved('Highest'), Math.max(...farm));
    assert.ok(Math.abs(saved('Mean') - farm.reduce((sum, value) => sum + value) / farm.length) < 0.001);

    await page.click('#results button:text-is("Junction HillView")');
    assert.equal(await page.textContent('#clock'), `${pressures.get('HillView').indexOf(lowest('HillView'))}:00`);
  });
});

test('links are found by status and by the model\'s own figures', async () => {
  const { links } = run('town', TOWN);
  await withPage('town.html', async (page) => {
    await page.selectOption('#query-subject', 'status');
    await page.selectOption('#query-status', 'closed');
    assert.deepEqual(await foundIds(page), []);
    assert.equal(links(4 * HOUR, 'HighLift', 'status'), 'closed');
    await page.fill('#time', '4');
    assert.deepEqual(await foundIds(page), ['HighLift']);
    await page.selectOption('#query-subject', 'diameter');
    await page.fill('#query-limit', '60');
    const narrow = await tableRows(page, '#results');
    assert.ok(narrow.length > 0 && narrow.every(([, diameter]) => diameter === '50'));
  });
});

test('clock time and pump energy are the report\'s', async () => {
  run('clock', TOWN.replace('[TIMES]', '[REPORT]\nEnergy Yes\n[TIMES]').replace(/\n\s*Start ClockTime.*/i, '').replace('[TIMES]', '[TIMES]\nStart ClockTime 10:30 PM'), ['-r', 'clock.rpt']);
  const reported = fs.readFileSync(inScratch('clock.rpt'), 'utf8').match(/^ {2}HighLift +([\d. ]+)$/m)[1].trim().split(/ +/);
  await withPage('clock.html', async (page) => {
    await page.fill('#time', '3');
    assert.equal(await page.textContent('#time-of-day'), 'Day 2, 1:30');
    assert.deepEqual((await tableRows(page, '#energy'))[0], ['HighLift', ...reported]);
  });
});

const LINE = `[JUNCTIONS]\nMiddle 20 1\nEast 9 2\n[RESERVOIRS]\nWest 50\n[PIPES]\nIn West Middle 99 4 99\nOn Middle East 99 2 120
  [COORDINATES]\nWest -1 0\nEast 1 0\n`;

test('the legend is open at its ends, can be edited, and covers nothing', async () => {
  run('line', `${LINE}Middle 0 0\n`);
  await withPage('line.html', async (page) => {
    const map = await page.locator('#map').boundingBox();
    for (const legend of ['#node-legend', '#link-legend']) assert.ok((await page.locator(legend).boundingBox()).y >= map.y + map.height);
    await page.selectOption('#node-legend select', 'elevation');
    const breaks = page.locator('#node-legend input');
    const original = await breaks.evaluateAll((fields) => fields.map((field) => field.value));
    assert.equal(await page.textContent('#node-legend .low-end'), `< ${original[0]}`);
    assert.equal(await page.textContent('#node-legend .high-end'), `≥ ${original.at(-1)}`);
    assert.equal(await middleColour(page), await swatchColour(page, '#node-legend .high-end'));

    await breaks.last().fill('25');
    await breaks.last().press('Enter');
    await page.waitForSelector('#node-legend .high-end:text-is("≥ 25")');
    assert.equal(await middleColour(page), await swatchColour(page, '#node-legend .swatch >> nth=-2'));

    const nodesAlone = await picture(page, '#map');
    await page.selectOption('#link-legend select', 'roughness');
    assert.notEqual(await picture(page, '#map'), nodesAlone);
    assert.equal(await page.textContent('#link-legend .extent'), '99 to 120');
    assert.equal(await page.textContent('#node-legend .high-end'), '≥ 25');
    await page.selectOption('#link-legend select', 'status');
    assert.deepEqual(await page.locator('#link-legend .swatch').allTextContents(), ['closed', 'open', 'active']);

    await page.click('#node-legend button:text-is("Reset")');
    assert.deepEqual(await breaks.evaluateAll((fields) => fields.map((field) => field.value)), original);
    assert.ok(await page.isHidden('#unplaced'));
  });
});

test('a node without coordinates lies between its neighbours, with its pipes and a note', async () => {
  run('gap', LINE);
  await withPage('gap.html', async (page) => {
    assert.match(await page.textContent('#unplaced'), /no coordinates for 1 node/);
    assert.ok(await page.isVisible('#unplaced'));
    assert.equal(await clickMap(page, -100), 'Pipe In');
    assert.equal(await clickMap(page, 0), 'Junction Middle');
    assert.equal(await clickMap(page, 100), 'Pipe On');
  });
});

test('parallel links can each be picked', async () => {
  run('twins', `[JUNCTIONS]\nEast 0 1\n[RESERVOIRS]\nWest 50\n[PIPES]\nA West East 99 4 99\nB East West 99 4 99\nC West East 99 4 99
    [COORDINATES]\nWest -1 0\nEast 1 0\n`);
  await withPage('twins.html', async (page) => {
    const picked = new Set();
    for (let down = -200; down <= 200; down += 8) picked.add(await clickMap(page, 0, down));
    picked.delete('Junction East');
    assert.deepEqual([...picked].sort(), ['Pipe A', 'Pipe B', 'Pipe C']);
  });
});

test('the loops are listed and drawn, and the methods charted with their certified trials', async () => {
  const example = (name) => path.join(ROOT, 'networks', name);
  run('class', fs.readFileSync(example('two-loops.inp'), 'utf8'), ['--initial-flows', example('two-loops-start.csv')]);
  await withPage('class.html', async (page) => {
    assert.deepEqual(await tableRows(page, '#loops'), [['1', 'AB BC −AC'], ['2', 'BD −CD −BC']]);
    const plain = await picture(page, '#map');
    await page.check('#show-loops');
    assert.notEqual(await picture(page, '#map'), plain);

    const courses = await tableRows(page, '#courses');
    assert.deepEqual(courses.map(([name]) => name), ['newton', 'hardy-cross', 'hardy-cross, relaxation auto', 'hardy-cross-sequential']);
    assert.match(courses[0][2], /^From trial \d+, by Kantorovich$/);
    assert.match(courses[1][2], /^From trial \d+, by Rheinboldt$/);
    assert.ok(await page.isVisible('#methods canvas'));
    // By hand, the loops start with errors of 7 and 11 ft.
    const { exponents } = await page.evaluate(() => JSON.parse(document.getElementById('data').textContent).courses[1]);
    assert.ok(Math.abs(exponents[0] - Math.log10(11)) < 0.01);
  });
});
