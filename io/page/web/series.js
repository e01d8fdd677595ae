// Unpacks a quantity's values when they are first needed. frames.cpp describes their form.
import { data, listOf } from './data.js';

/** @typedef {import('./data.js').Quantity} Quantity */

const ABSENT = 2 ** 48;

/** @type {Map<Quantity, Float64Array[]>} */
const unpacked = new Map();

/**
 * Whole numbers, period after period.
 * @type {(text: string, perPeriod: number) => Float64Array}
 */
function unpackCounts(text, perPeriod) {
  const bytes = atob(text);
  const summaries = data.times.length < data.periodCount ? 3 : 0;
  const counts = new Float64Array(perPeriod * (data.times.length + summaries));
  for (let at = 0, next = 0; at < bytes.length; ) {
    let number = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      byte = bytes.charCodeAt(at++);
      number += (byte & 127) * weight;
    }
    if (number & 1) next += (number - 1) / 2;
    else counts[next++] = number & 2 ? (2 - number) / 4 : number / 4;
  }
  for (let i = perPeriod; i < counts.length; i++) counts[i] += counts[i - perPeriod];
  return counts;
}

/** @param {Quantity} quantity */
function unpackRuns(quantity) {
  const runs = quantity.packed.map((text) => unpackCounts(text, listOf(quantity.kind).id.length));
  const [first, second] = runs;
  const scale = 10 ** quantity.decimals;
  for (let i = 0; i < first.length; i++) {
    const absent = first[i] === ABSENT;
    if (second) second[i] = second[i] === ABSENT ? NaN : (second[i] + (absent ? 0 : first[i])) / scale;
    first[i] = absent ? NaN : first[i] / scale;
  }
  return runs;
}

/**
 * Every element's value in one period. NaN stands for one that the run does not give.
 * @type {(quantity: Quantity, run: number, frame: number) => Float64Array}
 */
export function valuesAt(quantity, run, frame) {
  const runs = unpacked.get(quantity) ?? unpackRuns(quantity);
  unpacked.set(quantity, runs);
  const count = listOf(quantity.kind).id.length;
  return runs[run].subarray(frame * count, (frame + 1) * count);
}

/** @type {(quantity: Quantity, run: number, index: number) => number[]} */
export const seriesOf = (quantity, run, index) => data.times.map((_, frame) => valuesAt(quantity, run, frame)[index]);
