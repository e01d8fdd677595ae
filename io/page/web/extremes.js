// Each element's lowest, highest and mean value over the run's reporting times.
import { data } from './data.js';
import { valuesAt } from './series.js';

/** @typedef {import('./data.js').Quantity} Quantity */
/** @typedef {'lowest' | 'highest' | 'mean'} Statistic */

/**
 * @typedef {Record<Statistic, Float64Array> & {frames: Record<'lowest' | 'highest', Int32Array>, whole: boolean}} Extremes
 *   `frames` has the first period with each extreme, or -1 if the page does not show it. `whole` is false if the
 *   periods that the page leaves out are not counted.
 */

export const isThinned = data.times?.length < data.periodCount;

/**
 * Over the periods shown.
 * @type {(values: (frame: number) => Float64Array) => Extremes}
 */
export function shownExtremes(values) {
  const { length } = values(0);
  const [lowest, highest, mean] = [NaN, NaN, 0].map((start) => new Float64Array(length).fill(start));
  const frames = { lowest: new Int32Array(length).fill(-1), highest: new Int32Array(length).fill(-1) };
  const counts = new Int32Array(length);
  for (const frame of data.times.keys()) {
    const now = values(frame);
    for (let i = 0; i < length; i++) {
      if (Number.isNaN(now[i])) continue;
      if (!(now[i] >= lowest[i])) [lowest[i], frames.lowest[i]] = [now[i], frame];
      if (!(now[i] <= highest[i])) [highest[i], frames.highest[i]] = [now[i], frame];
      mean[i] += now[i];
      counts[i]++;
    }
  }
  return { lowest, highest, mean: mean.map((sum, i) => sum / counts[i]), frames, whole: !isThinned };
}

/**
 * A flow counts by its size, since its sign tells only how the link is drawn.
 * @type {(quantity: Quantity, run: number, frame: number) => Float64Array}
 */
export const sizesAt = (quantity, run, frame) =>
  (quantity.key === 'flow' ? valuesAt(quantity, run, frame).map(Math.abs) : valuesAt(quantity, run, frame));

/** @type {Map<string, Extremes>} */
const knownExtremes = new Map();

/**
 * Over all periods. A thinned page carries these after its last one.
 * @type {(quantity: Quantity, run: number) => Extremes}
 */
export function extremesOf(quantity, run) {
  const name = `${quantity.key} ${run}`;
  const known = knownExtremes.get(name);
  if (known) return known;
  const extremes = shownExtremes((frame) => sizesAt(quantity, run, frame));
  if (isThinned) {
    const [lowest, highest, mean] = [0, 1, 2].map((extra) => valuesAt(quantity, run, data.times.length + extra));
    lowest.forEach((value, i) => value === extremes.lowest[i] || (extremes.frames.lowest[i] = -1));
    highest.forEach((value, i) => value === extremes.highest[i] || (extremes.frames.highest[i] = -1));
    Object.assign(extremes, { lowest, highest, mean, whole: true });
  }
  knownExtremes.set(name, extremes);
  return extremes;
}
