// The table of a study's rows, which can be sorted and filtered.
import { button, fillTable, part, typed } from './dom.js';
import { countText } from './format.js';
import { cellText, columnTitle, study } from './study_data.js';

/** A browser lays out this many rows at once without a pause. */
const ROWS_AT_A_TIME = 200;
const COLLATOR = new Intl.Collator('en', { numeric: true });

/**
 * Cells without a value come last, whichever the direction.
 * @type {(first: import('./study_data.js').Cell, second: import('./study_data.js').Cell, direction: number) => number}
 */
function compareCells(first, second, direction) {
  if (first === null || second === null) return Number(first === null) - Number(second === null);
  const areNumbers = typeof first === 'number' && typeof second === 'number';
  return direction * (areNumbers ? first - second : COLLATOR.compare(String(first), String(second)));
}

/** @param {(row: number) => void} onChoice */
export function setUpResults(onChoice) {
  const { columns, rows, ranked, noun } = study.table;
  const filter = typed('filter', HTMLInputElement);
  const order = [...rows.keys()];
  const isMarked = (/** @type {number} */ row) => rows[row].some((cell, i) => (columns[i].key === 'verdict' && cell === 'fail') ||
    (columns[i].key === 'outcome' && cell !== 'solved' && cell !== 'rescued'));
  let sorting = { column: ranked, direction: columns[ranked].worst === 'low' ? 1 : -1 };
  let mostShown = ROWS_AT_A_TIME;

  const draw = () => {
    const wanted = filter.value.trim().toLowerCase();
    const kept = order.filter((row) => rows[row].some((cell) => typeof cell === 'string' && cell.toLowerCase().includes(wanted)));
    const heads = columns.map((column, i) => {
      const arrow = i === sorting.column ? (sorting.direction > 0 ? ' ▲' : ' ▼') : '';
      return button(columnTitle(column) + arrow, () => sortBy(i));
    });
    fillTable('results', heads, kept.slice(0, mostShown).map((row) => ({
      cells: [button(cellText(rows[row][0]), () => onChoice(row)), ...rows[row].slice(1).map(cellText)],
      className: isMarked(row) ? 'beyond' : '',
    })));
    part('shown-rows').textContent = `${countText(Math.min(mostShown, kept.length))} of ${countText(kept.length)} shown`;
    part('more').hidden = kept.length <= mostShown;
  };
  /** @param {number} column */
  const sortBy = (column) => {
    sorting = { column, direction: column === sorting.column ? -sorting.direction : 1 };
    order.sort((first, second) => compareCells(rows[first][column], rows[second][column], sorting.direction) || first - second);
    draw();
  };

  part('results-title').textContent = rows.length < study.rowCount
    ? `The worst ${countText(rows.length)} of ${countText(study.rowCount)} ${noun}s; the CSV file has them all`
    : `Each ${noun}`;
  filter.addEventListener('input', draw);
  part('more').addEventListener('click', () => {
    mostShown *= 2;
    draw();
  });
  draw();
}
