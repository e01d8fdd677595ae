// The parts of the page that never change.
import { data, listOf } from './data.js';
import { button, fillTable, make, part } from './dom.js';
import { clockText, countText, roughText, withUnit } from './format.js';
import { showHeader } from './headings.js';

/** @typedef {import('./data.js').Place} Place */
/** @typedef {(place: Place, quantity?: string) => void} Visit */

/** @type {Record<string, string>} */
const EQUATION_NAMES = { continuity: 'Continuity', head_loss: 'Head loss', outflow: 'Outflow', tank_volume: 'Tank volume' };

function showRunHeader() {
  const { runs } = data;
  /** @type {(value: (run: import('./data.js').Run) => string) => string} */
  const ofEachRun = (value) => runs.map(value).join(' / ');
  const facts = [
    ['Nodes', countText(data.nodes.id.length)],
    ['Links', countText(data.links.id.length)],
    ['Periods', countText(data.periodCount)],
  ];
  if (runs.some((run) => run.stepCount > 0)) {
    facts.push(['Trials', ofEachRun((run) => (run.stepCount > 0 ? countText(run.trialCount) : '?'))]);
  }
  if (runs.every((run) => run.seconds !== null)) facts.push(['Seconds', ofEachRun((run) => roughText(run.seconds, 2))]);
  showHeader(runs.map((run) => run.name).join(' against '), facts);
}

function showWarnings() {
  for (const { name, warnings, warningCount, stepCount } of data.runs) {
    const holder = part('warnings');
    const cut = warningCount > warnings.length ? `, of which these are the first ${countText(warnings.length)}` : '';
    const count = warningCount > 0 ? `${countText(warningCount)} in all${cut}` : `None${stepCount > 0 ? '' : ' on record'}`;
    holder.append(make('p', [data.runs.length > 1 ? `${name}: ${count.toLowerCase()}` : count], 'quiet'));
    holder.append(make('ul', warnings.map((text) => make('li', [text.replace(/^WARNING: /, '')]))));
  }
}

/**
 * As in the report's energy table, with each run's figure in a comparison.
 * @param {Visit} visit
 */
function showEnergy(visit) {
  const runs = data.runs.filter(({ pumps }) => pumps.length > 0);
  if (runs.length === 0) return;
  part('energy-card').hidden = false;
  if (data.runs.length > 1) part('energy-title').append(`: ${runs.map(({ name }) => name).join(' / ')}`);
  const heads = ['Usage (%)', 'Efficiency (%)', data.intensityUnit, 'Mean (kW)', 'Peak (kW)', 'Cost per day'];
  /** @type {(valueOf: (pumps: import('./data.js').Run['pumps']) => number | undefined) => string} */
  const ofEachRun = (valueOf) => runs.map(({ pumps }) => valueOf(pumps)?.toFixed(2) ?? '–').join(' / ');
  /** @type {import('./dom.js').Content[][]} */
  const rows = runs[0].pumps.map(({ link }) => {
    const id = listOf('link').id[link];
    const cells = heads.map((_, column) => ofEachRun((pumps) => pumps.find((pump) => pump.link === link)?.figures[column]));
    return [button(id, () => visit({ link: id }, 'flow')), ...cells];
  });
  const cost = ofEachRun((pumps) => pumps.reduce((sum, { figures }) => sum + figures[heads.length - 1], 0));
  fillTable('energy', ['Pump', ...heads], [...rows, ['All', ...heads.slice(1).fill(''), cost]].map((cells) => ({ cells })));
}

/** @type {(place: Place | undefined, visit: () => void) => import('./dom.js').Content} */
function placeLink(place, visit) {
  if (place?.time === undefined) return '';
  return button(`${place.node === undefined ? `link ${place.link}` : `node ${place.node}`} at ${clockText(place.time)}`, visit);
}

/** @type {(comparison: import('./data.js').Comparison, visit: Visit) => void} */
function showComparison({ result, verdict, conclusions, quantities, equations }, visit) {
  const badge = part('verdict');
  badge.hidden = part('answer').hidden = part('differences-card').hidden = false;
  badge.className = result;
  part('answer').classList.add(result);
  badge.textContent = result === 'same' ? 'Same results' : 'Different results';
  part('verdict-text').append(verdict.text, ...((verdict.node ?? verdict.link) === undefined ? [] : [' ', button('Go there', () => visit(verdict))]));
  part('evidence').hidden = conclusions.length === 0;
  part('conclusions').append(...conclusions.map((sentence) => make('li', [sentence])));

  const differenceRows = Object.entries(quantities).map(([key, one]) => ({
    className: one.same ? '' : 'beyond',
    cells: [
      withUnit(one.name, one.unit),
      ...[one.largest, one.mean, one.percentile_99].map((value) => (key === 'status' ? '' : roughText(value, 2))),
      countText(one.beyond_tolerance),
      placeLink(one.worst[0], () => visit(one.worst[0], key)),
    ],
  }));
  fillTable('differences', ['Quantity', 'Largest', 'Mean', '99%', 'Beyond tolerance', 'Worst'], differenceRows);

  const equationRows = Object.entries(equations).map(([key, { unit, runs }]) => ({
    cells: [
      withUnit(EQUATION_NAMES[key], unit),
      ...runs.flatMap(({ largest }) => (largest ? [roughText(largest.error, 2), placeLink(largest, () => visit(largest))] : ['–', ''])),
    ],
  }));
  part('equations-card').hidden = equationRows.length === 0;
  fillTable('equations', ['Equation', ...data.runs.flatMap(({ name }) => [name, 'Where'])], equationRows);
}

/** @param {Visit} visit */
export function showSummary(visit) {
  showRunHeader();
  showWarnings();
  showEnergy(visit);
  if (data.comparison) showComparison(data.comparison, visit);
  part('thinning').hidden = data.times.length === data.periodCount;
  part('thinning').textContent = `The periods are thinned to keep this page small: it shows one in ${data.stride} ` +
    `(${countText(data.times.length)} of ${countText(data.periodCount)}). The lowest, highest and mean values` +
    `${data.comparison ? ', and the table of differences,' : ''} cover them all, unless they say "shown".`;
}
