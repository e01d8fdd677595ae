// Numbers and times as text.

const NO_VALUE = '–';
const CLOSED = 2;
const ACTIVE = 4;

/**
 * H:MM, with the seconds if there are any.
 * @param {number} seconds
 */
export function clockText(seconds) {
  const parts = [Math.floor(seconds / 60) % 60, ...(seconds % 60 ? [seconds % 60] : [])];
  return [Math.floor(seconds / 3600), ...parts.map((one) => String(one).padStart(2, '0'))].join(':');
}

/** @param {number} count */
export const countText = (count) => count.toLocaleString('en-US');

/** @type {(value: number | null, digits?: number) => string} */
export function roughText(value, digits = 3) {
  // JSON has no infinity.
  if (value === null) return '∞';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** @type {(quantity: import('./data.js').Quantity, value: number) => string} */
export function valueText(quantity, value) {
  if (Number.isNaN(value)) return NO_VALUE;
  if (quantity.key !== 'status') return value.toFixed(quantity.decimals);
  if (value <= CLOSED) return 'closed';
  return value === ACTIVE ? 'active' : 'open';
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
