// The table of a study's rows, which can be sorted and filtered.
import { part, typed } from './dom.js';
import { countText } from './format.js';
import { SortedTable } from './sorted_table.js';
import { cellText, columnTitle, study } from './study_data.js';

/** @param {(row: number) => void} onChoice */
export function setUpResults(onChoice) {
  const { columns, rows, ranked, noun } = study.table;
  const filter = typed('filter', HTMLInputElement);
  const isMarked = (/** @type {number} */ row) => rows[row].some((cell, i) => (columns[i].key === 'verdict' && cell === 'fail') ||
    (columns[i].key === 'outcome' && cell !== 'solved' && cell !== 'rescued'));
  const table = new SortedTable(onChoice, isMarked);
  table.sorting = { column: ranked, direction: columns[ranked].worst === 'low' ? 1 : -1 };
  // The rows come ranked, which also settles ties and the place of cases without a result.
  /** @type {import('./sorted_table.js').TableColumn[]} */
  const shown = columns.map((column, i) => ({
    title: columnTitle(column),
    key: (row) => (i === ranked ? row * (column.worst === 'low' ? 1 : -1) : rows[row][i]),
    text: (row) => cellText(rows[row][i]),
  }));
  const draw = () => {
    const wanted = filter.value.trim().toLowerCase();
    table.show(shown, [...rows.keys()].filter((row) => rows[row].some((cell) => typeof cell === 'string' && cell.toLowerCase().includes(wanted))));
  };

  part('results-title').textContent = rows.length < study.rowCount
    ? `The worst ${countText(rows.length)} of ${countText(study.rowCount)} ${noun}s; the CSV file has them all`
    : `Each ${noun}`;
  filter.addEventListener('input', draw);
  draw();
}
