// The parts of the page that follow the time and the selection.
import { Chart, LINE_COLOURS, RUN_COLOURS } from './chart.js';
import { data, indexAtTime, isPipe, nameOf, quantityOf, TANK } from './data.js';
import { button, fillTable, part } from './dom.js';
import { extremesOf } from './extremes.js';
import { clockText, roughText, valueText, withUnit } from './format.js';
import { factsOf } from './headings.js';
import { valuesShown } from './layers.js';
import { seriesOf, valuesAt } from './series.js';

/** @typedef {import('./chart.js').Line} Line */
/** @typedef {import('./data.js').Item} Item */
/** @typedef {import('./data.js').Quantity} Quantity */

/**
 * @typedef {object} State What the reader has chosen.
 * @property {number} frame
 * @property {import('./extremes.js').Statistic | ''} statistic Of the run, for the map to show in place of the frame.
 * @property {Item} item
 * @property {string} plotted
 * @property {import('./layers.js').Layer} layer The last one chosen.
 * @property {import('./query.js').Query} query
 * @property {import('./query.js').Answer} answer
 * @property {boolean} showsLoops
 * @property {number} loop -1 for none.
 */

/** @typedef {(change: Partial<State>) => void} Update */

const TIME_TITLE = 'Time (hours)';

/** @type {(id: string, update: Update) => Chart} */
const timeChart = (id, update) => new Chart(part(id), (time) => {
  const halfStep = (data.times[1] - data.times[0]) / 2 || 0;
  update({ frame: indexAtTime(data.times, time + halfStep) });
});

/** @type {(run: number, x: number[], y: number[]) => Line} */
const runLine = (run, x, y) => ({ x, y, name: data.runs[run].name, colour: RUN_COLOURS[run], dashed: run > 0 });

/** @type {(quantity: Quantity, index: number) => string} */
function quantityTitle({ key, name, unit }, index) {
  return withUnit(name, key === 'head_loss' && !isPipe(index) ? data.lengthUnit : unit);
}

/** @type {(quantity: Quantity, index: number, update: Update) => void} */
function showExtremes(quantity, index, update) {
  const rows = data.runs.map(({ name }, run) => {
    const extremes = extremesOf(quantity, run);
    const ends = /** @type {const} */ (['lowest', 'highest']).map((end) => {
      const [text, frame] = [valueText(quantity, extremes[end][index]), extremes.frames[end][index]];
      return frame < 0 ? text : button(`${text} at ${clockText(data.times[frame])}`, () => update({ frame }));
    });
    return { cells: [data.runs.length > 1 ? name : 'Over the run', ...ends, valueText(quantity, extremes.mean[index])] };
  });
  fillTable('extremes', [quantity.key === 'flow' ? 'Either way' : '', 'Lowest', 'Highest', 'Mean'], rows);
}

/**
 * The selected element's values now, and one of its series.
 * @type {(update: Update) => (state: State) => void}
 */
export function elementPanel(update) {
  const chart = timeChart('series', update);
  part('series').hidden = part('series-title').hidden = part('extremes').hidden = data.times.length < 2;
  return ({ frame, item, plotted }) => {
    const quantities = data.quantities.filter((quantity) => quantity.kind === item.kind);
    const shown = quantities.find(({ key }) => key === plotted && key !== 'status') ?? quantities.find(({ key }) => key === 'pressure') ?? quantities[0];
    const rows = quantities.map((quantity) => {
      const values = data.runs.map((_, run) => valuesAt(quantity, run, frame)[item.index]);
      const title = quantityTitle(quantity, item.index);
      const isStatus = quantity.key === 'status';
      const cells = [isStatus ? title : button(title, () => update({ plotted: quantity.key }))];
      cells.push(...values.map((value) => valueText(quantity, value)));
      if (values.length > 1) cells.push(isStatus ? '' : valueText(quantity, values[0] - values[1]));
      return { cells, className: quantity === shown ? 'chosen' : '' };
    });
    const heads = data.runs.length > 1 ? [...data.runs.map(({ name }) => name), 'Difference'] : ['Value'];
    part('element-name').textContent = nameOf(item);
    part('element-facts').textContent = factsOf(item);
    fillTable('values', [`At ${clockText(data.times[frame])}`, ...heads], rows);
    part('series-title').textContent = quantityTitle(shown, item.index);
    showExtremes(shown, item.index, update);
    const lines = data.runs.map((_, run) => runLine(run, data.times, seriesOf(shown, run, item.index)));
    chart.draw({ lines, xTitle: TIME_TITLE, overTime: true, cursor: data.times[frame], yText: (y) => valueText(shown, y) });
  };
}

/**
 * In place of a map: the elements with the highest and the lowest values now.
 * @type {(update: Update) => (state: State) => void}
 */
export const rankingPanel = (update) => (state) => {
  const shownCount = 12;
  const { layer } = state;
  const values = valuesShown(layer, state);
  const ranked = [...values.keys()].filter((i) => layer.covers?.(i) ?? true);
  const order = ranked.filter((i) => !Number.isNaN(values[i])).sort((a, b) => values[b] - values[a]);
  /** @param {number} index */
  const row = (index) => {
    const item = { kind: layer.kind, index };
    return { cells: [button(nameOf(item), () => update({ item })), layer.text(values[index])] };
  };
  fillTable('highest', ['Highest', layer.title], order.slice(0, shownCount).map(row));
  fillTable('lowest', ['Lowest', layer.title], order.slice(-shownCount).reverse().map(row));
};

/** @type {(update: Update) => (state: State) => void} */
export function tankPanel(update) {
  const head = quantityOf('head');
  const tanks = [...data.nodes.type.keys()].filter((node) => data.nodes.type[node] === TANK);
  part('tanks-card').hidden = !head || tanks.length === 0 || data.times.length < 2;
  if (!head) return () => {};
  const chart = timeChart('tanks', update);
  const named = tanks.length <= LINE_COLOURS.length;
  const dashes = data.runs.length > 1 ? `; dashed: ${data.runs[1].name}` : '';
  part('tanks-title').textContent = `Tank levels (${data.lengthUnit})${named ? '' : `, ${tanks.length} tanks`}${dashes}`;
  const levels = tanks.map((tank) => data.runs.map((_, run) => seriesOf(head, run, tank).map((y) => y - data.nodes.elevation[tank])));
  return ({ frame, item }) => {
    const lines = tanks.flatMap((tank, i) => levels[i].map((y, run) => ({
      x: data.times,
      y,
      colour: run > 0 ? RUN_COLOURS[run] : LINE_COLOURS[i % LINE_COLOURS.length],
      dashed: run > 0,
      name: run === 0 && (named || (item.kind === 'node' && item.index === tank)) ? data.nodes.id[tank] : undefined,
    })));
    chart.draw({ lines, xTitle: TIME_TITLE, overTime: true, cursor: data.times[frame], yText: (y) => valueText(head, y) });
  };
}

/** @param {(number | null)[]} exponents */
const trialPoints = (exponents) => ({ x: exponents.map((_, i) => i + 1), y: exponents.map((y) => y ?? NaN) });

/**
 * The trials of the current step, over a sample of the other steps.
 * @returns {(state: State) => void}
 */
export function convergencePanel() {
  const sampleSize = 200;
  const logged = [...data.runs.keys()].filter((run) => data.runs[run].stepExponents.some((step) => step.length > 0));
  part('convergence-card').hidden = logged.length === 0;
  if (logged.length === 0) return () => {};
  const chart = new Chart(part('convergence'));
  const { stepExponents, stepTimes } = data.runs[logged[0]];
  const sample = stepExponents.filter((_, i) => i % Math.ceil(stepExponents.length / sampleSize) === 0);
  /** @type {Line[]} */
  const background = sample.map((step) => ({ ...trialPoints(step), colour: '#cfd8e3' }));
  return ({ frame }) => {
    const time = stepTimes[indexAtTime(stepTimes, data.times[frame])];
    const lines = logged.map((run) => {
      const { x, y } = trialPoints(data.runs[run].stepExponents[indexAtTime(data.runs[run].stepTimes, time)]);
      return { ...runLine(run, x, y), dots: true };
    });
    const all = [...background, ...lines];
    if (data.accuracy !== null) {
      const [level, last] = [Math.log10(data.accuracy), Math.max(2, ...all.map(({ x }) => x.length))];
      all.push({ x: [1, last], y: [level, level], name: 'Accuracy', colour: '#5d6b7a', dashed: true });
    }
    part('convergence-title').textContent = `Convergence at ${clockText(time)}: relative flow change`;
    chart.draw({ lines: all, xTitle: 'Trial', exponents: true, yText: (y) => roughText(10 ** y, 2) });
  };
}

/** @type {(update: Update) => (state: State) => void} */
export function trialsPanel(update) {
  const chart = timeChart('trials', update);
  const lines = data.runs.flatMap((run, i) => (run.stepCount > 0 ? [runLine(i, run.stepTimes, run.stepTrials)] : []));
  part('trials-card').hidden = lines.every(({ x }) => x.length < 2);
  if (data.runs.some((run) => run.stepCount > run.stepTimes.length)) part('trials-title').append(', for the first steps');
  return ({ frame }) => {
    const cursor = Math.min(data.times[frame], Math.max(...lines.map(({ x }) => x[x.length - 1])));
    chart.draw({ lines, xTitle: TIME_TITLE, overTime: true, counts: true, cursor, yText: String });
  };
}
