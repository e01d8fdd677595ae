// What the map of a study can be coloured by.
import { listOf } from './data.js';
import { roundStep } from './format.js';
import { columnTitle, mapped } from './study_data.js';

/** From bad to good. */
const MARGIN_COLOURS = ['#a50f26', '#d73027', '#f2703f', '#f8a84f', '#e3c75a', '#9cc98f', '#66b5c4', '#4a90c2', '#3a68ae', '#2b3f8f'];
/** From slight to grave. */
const LOSS_COLOURS = ['#e8d37a', '#efc04f', '#f4a63a', '#f38a31', '#ec6c2d', '#dd4e2b', '#c5322b', '#a51b2c', '#800c2b', '#550726'];

/**
 * A few extreme values should not flatten the scale, nor many ample ones make the usual look bad.
 * @type {(sorted: Float64Array) => [number, number]}
 */
function marginRange(sorted) {
  const skipped = Math.floor(0.02 * sorted.length);
  const [low = 0, median = 0, highest = 0] = [sorted[skipped], sorted[sorted.length >> 1], sorted[sorted.length - 1 - skipped]];
  const high = median > low ? Math.min(highest, 2 * median - low) : highest;
  const step = roundStep((high - low || 1) / 20);
  const start = step * Math.floor(low / step);
  return [start, Math.max(start + step, step * Math.ceil(high / step))];
}

/**
 * Losses differ by orders of magnitude. This has two or four of them, so that the legend's middle is round too.
 * @type {(sorted: Float64Array) => [number, number]}
 */
function lossRange(sorted) {
  const least = sorted.find((value) => value > 0) ?? 1;
  const high = roundStep(Math.max(sorted.at(-1) ?? 0, least));
  return [high / (high > 100 * least ? 1e4 : 100), high];
}

/** @returns {import('./layers.js').Layer[]} The one that ranks the rows comes first. */
export function studyLayers() {
  const order = [mapped.ranked, ...[...mapped.columns.keys()].filter((i) => i !== mapped.ranked)];
  return order.flatMap((position) => {
    const column = mapped.columns[position];
    if (!column.worst) return [];
    const values = new Float64Array(listOf(mapped.kind).id.length).fill(NaN);
    // An element that is listed twice shows its worse row, which comes first.
    for (let row = mapped.rows.length - 1; row >= 0; row--) values[mapped.elements[row]] = Number(mapped.rows[row][position] ?? NaN);
    const sorted = values.filter((value) => !Number.isNaN(value)).sort();
    const isLoss = column.worst === 'high';
    const decimals = sorted.every(Number.isInteger) ? 0 : 2;
    return {
      key: column.key,
      title: columnTitle(column),
      quantity: { key: column.key, name: column.key, unit: column.unit, kind: mapped.kind, decimals, packed: [] },
      colours: isLoss ? LOSS_COLOURS : MARGIN_COLOURS,
      values: () => values,
      range: () => (isLoss ? lossRange(sorted) : marginRange(sorted)),
      worst: column.worst,
    };
  });
}
