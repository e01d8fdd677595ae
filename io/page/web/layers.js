// What the map can be coloured by.
import { data, JUNCTION, quantityOf } from './data.js';
import { roundStep, withUnit } from './format.js';
import { valuesAt } from './series.js';

/**
 * @typedef {object} Layer
 * @property {string} key
 * @property {string} title
 * @property {import('./data.js').Quantity} quantity
 * @property {string[]} colours
 * @property {(frame: number) => Float64Array} values
 * @property {() => [number, number]} range The same at all times, so that colours can be compared.
 * @property {'low' | 'high'} [worst] The end of the range that must catch the eye. If that is the high one, the values
 *   are losses: their scale is logarithmic, and none has no colour.
 */

const VALUE_COLOURS = [
  '#46237a', '#414393', '#35609f', '#2b7ba0', '#23949a', '#22a884', '#4cba66', '#85c545', '#c0c52c', '#f0b81f',
];
const DIFFERENCE_COLOURS = [
  '#a9bccf', '#c9c79c', '#e8c860', '#f3b33e', '#f49633', '#ef762e', '#e1552c', '#c9352b', '#a61c2c', '#7a0c2b',
];

/**
 * Nearly all of a sample of the values: one reservoir or cut-off node should not flatten the scale.
 * @type {(values: Layer['values'], kind: import('./data.js').Kind) => [number, number]}
 */
function usualRange(values, kind) {
  const [frames, perFrame, tail] = [12, 4000, 0.02];
  const sample = [];
  for (let frame = 0; frame < data.times.length; frame += Math.ceil(data.times.length / frames)) {
    const all = values(frame);
    for (let i = 0; i < all.length; i += Math.ceil(all.length / perFrame)) {
      if (!Number.isNaN(all[i]) && (kind === 'link' || data.nodes.type[i] === JUNCTION)) sample.push(all[i]);
    }
  }
  sample.sort((a, b) => a - b);
  const skipped = Math.floor(tail * sample.length);
  const [low = 0, high = 0] = [sample[skipped], sample[sample.length - 1 - skipped]];
  const step = roundStep((high - low || 1) / 20);
  const start = step * Math.floor(low / step);
  return [start, Math.max(start + step, step * Math.ceil(high / step))];
}

/** @type {(quantity: import('./data.js').Quantity) => Layer} */
function valueLayer(quantity) {
  /** @param {number} frame */
  const values = (frame) => (quantity.key === 'flow' ? valuesAt(quantity, 0, frame).map(Math.abs) : valuesAt(quantity, 0, frame));
  const title = withUnit(quantity.name, quantity.unit);
  return { key: quantity.key, title, quantity, colours: VALUE_COLOURS, values, range: () => usualRange(values, quantity.kind) };
}

/**
 * The scale reaches at least ten tolerances, so that runs that agree look as if they do.
 * @type {(quantity: import('./data.js').Quantity, largest: number | null, tolerance: number) => Layer}
 */
function differenceLayer(quantity, largest, tolerance) {
  const least = 10 * Math.max(tolerance, 10 ** -quantity.decimals);
  return {
    key: `${quantity.key}_difference`,
    title: withUnit(`${quantity.name} difference`, quantity.unit),
    quantity,
    colours: DIFFERENCE_COLOURS,
    values(frame) {
      const second = valuesAt(quantity, 1, frame);
      return valuesAt(quantity, 0, frame).map((value, i) => Math.abs(value - second[i]));
    },
    range: () => [0, roundStep(Math.max(least, largest ?? 0))],
  };
}

/** @returns {Layer[]} */
export function mapLayers() {
  const keys = ['pressure', 'head', 'demand', 'quality', 'velocity', 'flow', 'head_loss'];
  const layers = keys.flatMap((key) => quantityOf(key) ?? []).map(valueLayer);
  for (const key of /** @type {const} */ (['head', 'flow', 'quality'])) {
    const [quantity, differences] = [quantityOf(key), data.comparison?.quantities[key]];
    if (data.comparison && quantity && differences) {
      layers.push(differenceLayer(quantity, differences.largest, data.comparison.tolerances[key]));
    }
  }
  return layers;
}
