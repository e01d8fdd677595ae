// The breaks between a legend's colours.
import { roundStep } from './format.js';

/** A legend starts with at most so many. */
const BREAK_COUNT = 5;

/**
 * Increasing and distinct, and without the noise of arithmetic in their last digits.
 * @param {number[]} breaks
 */
export const tidyBreaks = (breaks) => [...new Set(breaks.map((value) => Number(value.toPrecision(10))))].sort((a, b) => a - b);

/**
 * Round breaks at equal distances, about a range.
 * @type {(low: number, high: number) => number[]}
 */
export function evenBreaks(low, high) {
  const step = roundStep((high - low || 1) / (BREAK_COUNT + 3));
  const centred = step * Math.round((low + high) / 2 / step - (BREAK_COUNT - 1) / 2);
  const first = low >= 0 ? Math.max(step, centred) : centred;
  return tidyBreaks(Array.from({ length: BREAK_COUNT }, (_, i) => first + i * step));
}

/**
 * From `low` to a step short of `high`, in about equal ratios.
 * @type {(low: number, high: number) => number[]}
 */
export function ratioBreaks(low, high) {
  const ratio = Math.max(2, (high / low) ** (1 / BREAK_COUNT));
  return tidyBreaks(Array.from({ length: BREAK_COUNT }, (_, i) => Number((low * ratio ** i).toPrecision(i > 0 ? 1 : 2))));
}

/**
 * Breaks with about as many values between each two, for a quantity whose values are mostly small.
 * @type {(sorted: Float64Array, digits: number) => number[]}
 */
export function rankBreaks(sorted, digits) {
  const higher = sorted.filter((value) => value > Math.max(0, sorted[0]));
  if (higher.length === 0) return [Math.max(0, sorted[0]) || 1];
  const ranks = Array.from({ length: BREAK_COUNT }, (_, i) => Math.floor((higher.length * (i + 1)) / (BREAK_COUNT + 1)));
  return tidyBreaks(ranks.map((rank) => Number(higher[rank].toPrecision(digits))));
}

/**
 * For a quantity that comes in few sizes, such as the diameter: as far as can be, each starts a colour.
 * @param {Float64Array} sorted
 */
export function sizeBreaks(sorted) {
  const sizes = tidyBreaks([...new Set(sorted)]);
  if (sizes.length < 2) return rankBreaks(sorted, 6);
  if (sizes.length <= BREAK_COUNT + 1) return sizes.slice(1);
  const breaks = rankBreaks(sorted, 6);
  return breaks.length < BREAK_COUNT ? rankBreaks(Float64Array.from(sizes), 6) : breaks;
}

/**
 * So many colours, spread over a palette.
 * @type {(palette: string[], count: number) => string[]}
 */
export const coloursFrom = (palette, count) =>
  Array.from({ length: count }, (_, i) => palette[Math.round((i * (palette.length - 1)) / Math.max(1, count - 1))]);

/**
 * The number of breaks that a value reaches.
 * @type {(breaks: number[], value: number) => number}
 */
export function classOf(breaks, value) {
  let reached = 0;
  while (reached < breaks.length && value >= breaks[reached]) reached++;
  return reached;
}
