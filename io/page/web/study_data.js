// The data that study_page.cpp adds to those of the network. Values are in the model's units.
import { data } from './data.js';
import { withUnit } from './format.js';

/** @typedef {string | number | null} Cell */
/** @typedef {{key: string, unit: string, worst: 'low' | 'high' | null}} Column `worst` is set if the map can show it. */

/**
 * @typedef {object} Table
 * @property {string} name
 * @property {string} noun What a row is.
 * @property {import('./data.js').Kind} kind
 * @property {Column[]} columns
 * @property {number} ranked The column by which the rows are sorted, the worst first.
 * @property {number[]} elements The node or link that each row is about, or -1.
 * @property {Cell[][]} rows
 */

/**
 * @typedef {object} Study
 * @property {Table} table
 * @property {number} rowCount More than the table has, if it holds only the worst.
 * @property {Table | null} mapTable What the map shows, if not the table.
 * @property {[string, string][]} facts
 * @property {string[]} warnings
 */

export const { study } = /** @type {import('./data.js').Data & {study: Study}} */ (data);
export const mapped = study.mapTable ?? study.table;

/**
 * A key such as "available_flow" in words. A watch keeps the name that it was given.
 * @param {Column} column
 */
export function columnTitle({ key, unit }) {
  if (key === 'id') return 'ID';
  return withUnit(key.includes(':') ? key : key[0].toUpperCase() + key.slice(1).replaceAll('_', ' '), unit);
}

const FOUR_DIGITS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4 });

/** @param {Cell} cell */
export function cellText(cell) {
  if (typeof cell !== 'number') return cell ?? '–';
  return Math.abs(cell) >= 1000 ? Math.round(cell).toLocaleString('en-US') : FOUR_DIGITS.format(cell);
}
