// What the map can be coloured by, and elements found by.
import { data, isPipe, JUNCTION, listOf, PUMP, quantityOf } from './data.js';
import { extremesOf, shownExtremes, sizesAt } from './extremes.js';
import { roughText, STATUS_NAMES, statusClass, valueText, withUnit } from './format.js';
import { evenBreaks, rankBreaks, ratioBreaks, sizeBreaks } from './scales.js';
import { valuesAt } from './series.js';

/** @typedef {import('./data.js').Kind} Kind */
/** @typedef {import('./data.js').Quantity} Quantity */

/**
 * @typedef {object} Layer
 * @property {string} key
 * @property {string} title
 * @property {Kind} kind
 * @property {string[]} palette
 * @property {(frame: number) => Float64Array} values NaN for an element that has none.
 * @property {(value: number) => string} text
 * @property {() => number[]} breaks The same at all times, so that colours can be compared.
 * @property {() => import('./extremes.js').Extremes} [extremes] If the values are numbers that change.
 * @property {string[]} [names] If the values are no numbers, but places in this list.
 * @property {(index: number) => boolean} [covers] If it means something else for some elements, which a list leaves out.
 * @property {'low' | 'high'} [worst] The end of the scale that must catch the eye.
 * @property {boolean} [blankAtZero] Zero has no colour.
 */

const PALETTES = {
  node: ['#46237a', '#3a56a0', '#27879c', '#22a884', '#85c545', '#f0b81f'],
  link: ['#9db8d9', '#5f8fd6', '#7a5fd0', '#b23fb0', '#e0446b', '#f27f2b'],
  difference: ['#b4c3d3', '#e8c860', '#f49633', '#e1552c', '#b3212c', '#5c0a2e'],
  status: ['#d7263d', '#8fa3b8', '#1a9c6b'],
};

/** @param {number} node */
const isJunction = (node) => data.nodes.type[node] === JUNCTION;

/**
 * Some of the values, in increasing order. Tanks and reservoirs are left out, since they would stretch the scale.
 * @type {(values: Layer['values'], kind: Kind) => Float64Array}
 */
function sampleOf(values, kind) {
  const [frames, perFrame] = [12, 4000];
  const sample = [];
  for (let frame = 0; frame < data.times.length; frame += Math.ceil(data.times.length / frames)) {
    const all = values(frame);
    for (let i = 0; i < all.length; i += Math.ceil(all.length / perFrame)) {
      if (!Number.isNaN(all[i]) && (kind === 'link' || isJunction(i))) sample.push(all[i]);
    }
  }
  return Float64Array.from(sample).sort();
}

/**
 * For nearly all of the values: one cut-off node should not flatten the scale.
 * @param {Float64Array} sorted
 */
function usualBreaks(sorted) {
  const skipped = Math.floor(0.02 * sorted.length);
  return evenBreaks(sorted[skipped] ?? 0, sorted[sorted.length - 1 - skipped] ?? 0);
}

/** @type {(quantity: Quantity) => Layer} */
function valueLayer(quantity) {
  const { key, kind } = quantity;
  /** @param {number} frame */
  const values = (frame) => sizesAt(quantity, 0, frame);
  const isMostlySmall = ['demand', 'flow', 'velocity', 'head_loss'].includes(key);
  return {
    key,
    kind,
    title: withUnit(quantity.name, quantity.unit),
    palette: PALETTES[kind],
    values,
    text: (value) => valueText(quantity, value),
    breaks: () => (isMostlySmall ? rankBreaks(sampleOf(values, kind), 1) : usualBreaks(sampleOf(values, kind))),
    extremes: () => extremesOf(quantity, 0),
    // A tank's "pressure" is its level and its "demand" its inflow. Only a pipe's head loss is per length.
    covers: { pressure: isJunction, demand: isJunction, head_loss: isPipe }[key],
  };
}

/** @type {(quantity: Quantity) => Layer} */
const statusLayer = (quantity) => ({
  key: 'status',
  kind: 'link',
  title: 'Status',
  palette: PALETTES.status,
  values: (frame) => valuesAt(quantity, 0, frame).map(statusClass),
  text: (value) => STATUS_NAMES[value] ?? valueText(quantity, NaN),
  breaks: () => [1, 2],
  names: STATUS_NAMES,
  worst: 'low',
});

/** @type {(kind: Kind, name: string, unit: string, valueOf: (index: number) => number | null) => Layer} */
function modelLayer(kind, name, unit, valueOf) {
  const all = Float64Array.from(listOf(kind).id, (_, index) => valueOf(index) ?? NaN);
  return {
    key: name.toLowerCase(),
    kind,
    title: withUnit(name, unit),
    palette: PALETTES[kind],
    values: () => all,
    text: (value) => roughText(value, 6),
    breaks: () => (kind === 'node' ? usualBreaks : sizeBreaks)(sampleOf(() => all, kind)),
  };
}

/**
 * The scale runs in ratios from the tolerance to the largest difference, so that runs that agree look as if they do,
 * and a large difference does not hide the others.
 * @type {(quantity: Quantity, largest: number | null, tolerance: number) => Layer}
 */
function differenceLayer(quantity, largest, tolerance) {
  const least = Math.max(tolerance, 2 * 10 ** -quantity.decimals);
  /** @param {number} frame */
  const values = (frame) => {
    const second = valuesAt(quantity, 1, frame);
    return valuesAt(quantity, 0, frame).map((value, i) => Math.abs(value - second[i]));
  };
  /** @type {import('./extremes.js').Extremes | undefined} */
  let extremes;
  return {
    key: `${quantity.key}_difference`,
    kind: quantity.kind,
    title: withUnit(`${quantity.name} difference`, quantity.unit),
    palette: PALETTES.difference,
    values,
    text: (value) => valueText(quantity, value),
    breaks: () => ratioBreaks(least, largest ?? 1e5 * least),
    extremes: () => (extremes ??= shownExtremes(values)),
    worst: 'high',
  };
}

/** @returns {Layer[]} Pressure comes first. */
export function mapLayers() {
  const { nodes, links, comparison } = data;
  const keys = ['pressure', 'head', 'demand', 'quality', 'flow', 'velocity', 'head_loss', 'link_quality'];
  const layers = keys.flatMap((key) => quantityOf(key) ?? []).map(valueLayer);
  const status = quantityOf('status');
  if (status) layers.push(statusLayer(status));
  layers.push(
    modelLayer('node', 'Elevation', data.lengthUnit, (node) => nodes.elevation[node]),
    modelLayer('link', 'Diameter', data.diameterUnit, (link) => (links.type[link] === PUMP ? null : links.diameter[link])),
  );
  if (links.roughness.some((value) => value !== null)) {
    layers.push(modelLayer('link', 'Roughness', data.roughnessUnit, (link) => links.roughness[link]));
  }
  for (const key of /** @type {const} */ (['head', 'flow', 'quality'])) {
    const [quantity, differences] = [quantityOf(key), comparison?.quantities[key]];
    if (comparison && quantity && differences) layers.push(differenceLayer(quantity, differences.largest, comparison.tolerances[key]));
  }
  return layers;
}

/**
 * A layer's values at one time, or else a statistic of the run, if one is asked for and the layer has it.
 * @type {(layer: Layer, when: {frame: number, statistic: import('./extremes.js').Statistic | ''}) => Float64Array}
 */
export const valuesShown = (layer, { frame, statistic }) => (statistic && layer.extremes ? layer.extremes()[statistic] : layer.values(frame));
