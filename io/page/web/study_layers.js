// What the map of a study can be coloured by.
import { listOf } from './data.js';
import { roughText, roundStep } from './format.js';
import { evenBreaks, ratioBreaks } from './scales.js';
import { columnTitle, mapped, study } from './study_data.js';

/** From bad to good. */
const MARGIN_COLOURS = ['#a50f26', '#ee6239', '#f0bb55', '#8fc49c', '#4a90c2', '#2b3f8f'];
/** From slight to grave. */
const LOSS_COLOURS = ['#e8d37a', '#f4ab3e', '#ee752e', '#d2402b', '#9b172c', '#550726'];

/**
 * A few extreme values should not flatten the scale, nor many ample ones make the usual look bad.
 * @param {Float64Array} sorted
 */
function marginBreaks(sorted) {
  const skipped = Math.floor(0.02 * sorted.length);
  const [low = 0, median = 0, highest = 0] = [sorted[skipped], sorted[sorted.length >> 1], sorted[sorted.length - 1 - skipped]];
  return evenBreaks(low, median > low ? Math.min(highest, 2 * median - low) : highest);
}

/**
 * Losses differ by orders of magnitude, of which this shows up to four.
 * @param {Float64Array} sorted
 */
function lossBreaks(sorted) {
  const least = sorted.find((value) => value > 0) ?? 1;
  const high = Math.max(sorted.at(-1) ?? 0, least);
  return ratioBreaks(roundStep(Math.max(2 * least, high / 1e4)), high);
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
    return {
      key: column.key,
      title: columnTitle(column) + (study.mapTable ? ' in any scenario' : ''),
      kind: mapped.kind,
      palette: isLoss ? LOSS_COLOURS : MARGIN_COLOURS,
      values: () => values,
      text: (/** @type {number} */ value) => roughText(value, 6),
      breaks: () => (isLoss ? lossBreaks(sorted) : marginBreaks(sorted)),
      blankAtZero: isLoss,
      worst: column.worst,
    };
  });
}
