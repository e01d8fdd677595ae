// A long table that is sorted by a click on a heading.
import { button, fillTable, part } from './dom.js';
import { countText } from './format.js';

/** @typedef {string | number | null} SortKey */
/** @typedef {{title: string, key: (row: number) => SortKey, text: (row: number) => string}} TableColumn */

/** A browser lays out this many rows at once without a pause. */
const ROWS_AT_A_TIME = 200;
const COLLATOR = new Intl.Collator('en', { numeric: true });

/**
 * Cells without a value come last, whichever the direction.
 * @type {(first: SortKey, second: SortKey, direction: number) => number}
 */
function compareCells(first, second, direction) {
  if (first === null || second === null) return Number(first === null) - Number(second === null);
  const areNumbers = typeof first === 'number' && typeof second === 'number';
  return direction * (areNumbers ? first - second : COLLATOR.compare(String(first), String(second)));
}

/** Fills #results, with #shown-rows and #more under it. A row is a number that means something to the columns. */
export class SortedTable {
  /** @type {TableColumn[]} */
  columns = [];
  /** @type {number[]} In their order. */
  rows = [];
  sorting = { column: 0, direction: 1 };
  #mostShown = ROWS_AT_A_TIME;
  #onChoice;
  #isMarked;

  /**
   * @param {(row: number) => void} onChoice
   * @param {(row: number) => boolean} [isMarked]
   */
  constructor(onChoice, isMarked) {
    this.#onChoice = onChoice;
    this.#isMarked = isMarked;
    part('more').addEventListener('click', () => {
      this.#mostShown *= 2;
      this.#draw();
    });
  }

  /** @type {(columns: TableColumn[], rows: number[]) => void} */
  show(columns, rows) {
    const { column, direction } = this.sorting;
    const keys = rows.map(columns[column].key);
    const order = [...rows.keys()].sort((a, b) => compareCells(keys[a], keys[b], direction) || rows[a] - rows[b]);
    [this.columns, this.rows] = [columns, order.map((i) => rows[i])];
    this.#draw();
  }

  /** @param {number} column */
  #sortBy(column) {
    this.sorting = { column, direction: column === this.sorting.column ? -this.sorting.direction : 1 };
    this.show(this.columns, this.rows);
  }

  #draw() {
    const { columns, rows, sorting } = this;
    const arrow = sorting.direction > 0 ? ' ▲' : ' ▼';
    const heads = columns.map(({ title }, i) => button(title + (i === sorting.column ? arrow : ''), () => this.#sortBy(i)));
    fillTable('results', heads, rows.slice(0, this.#mostShown).map((row) => ({
      cells: columns.map(({ text }, i) => (i > 0 ? text(row) : button(text(row), () => this.#onChoice(row)))),
      className: this.#isMarked?.(row) ? 'beyond' : '',
    })));
    part('shown-rows').textContent = `${countText(Math.min(this.#mostShown, rows.length))} of ${countText(rows.length)} shown`;
    part('more').hidden = rows.length <= this.#mostShown;
  }
}
