// Numbers and times as text.

const NO_VALUE = '–';
const CLOSED = 2;
const ACTIVE = 4;
const DAY = 86400;

export const STATUS_NAMES = ['closed', 'open', 'active'];

/**
 * A status's place in STATUS_NAMES.
 * @param {number} code
 */
export const statusClass = (code) => (Number.isNaN(code) ? NaN : Number(code > CLOSED) + Number(code === ACTIVE));

/**
 * H:MM, with the seconds if there are any.
 * @param {number} seconds
 */
export function clockText(seconds) {
  const parts = [Math.floor(seconds / 60) % 60, ...(seconds % 60 ? [seconds % 60] : [])];
  return [Math.floor(seconds / 3600), ...parts.map((one) => String(one).padStart(2, '0'))].join(':');
}

/**
 * "Day 2, 7:30"
 * @param {number} seconds Since the midnight before the run starts.
 */
export const dayText = (seconds) => `Day ${1 + Math.floor(seconds / DAY)}, ${clockText(seconds % DAY)}`;

/** @param {number} count */
export const countText = (count) => count.toLocaleString('en-US');

/** @type {(count: number, noun: string) => string} */
export const countedText = (count, noun) => `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @type {(value: number | null, digits?: number) => string} */
export function roughText(value, digits = 3) {
  // JSON has no infinity.
  if (value === null) return '∞';
  if (Number.isNaN(value)) return NO_VALUE;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** @type {(quantity: import('./data.js').Quantity, value: number) => string} */
export function valueText(quantity, value) {
  if (Number.isNaN(value)) return NO_VALUE;
  return quantity.key === 'status' ? STATUS_NAMES[statusClass(value)] : value.toFixed(quantity.decimals);
}

/** @type {(name: string, unit: string) => string} */
export const withUnit = (name, unit) => (unit ? `${name} (${unit})` : name);

/**
 * The least of 1, 2 or 5 times a power of ten that reaches a size.
 * @param {number} size
 */
export function roundStep(size) {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= size) ?? 10);
}
