// The table of the elements that a query finds, which can be saved as CSV.
import { data, listOf, nameOf, typeName } from './data.js';
import { make, part } from './dom.js';
import { clockText } from './format.js';
import { changesInTime } from './query.js';
import { SortedTable } from './sorted_table.js';

/** @typedef {import('./sorted_table.js').TableColumn} TableColumn */
/** @typedef {import('./query.js').Query} Query */

/** @type {(layer: import('./layers.js').Layer, frame: number) => TableColumn[]} */
function foundColumns(layer, frame) {
  const { kind } = layer;
  /** @type {(title: string, values: Float64Array) => TableColumn} */
  const numbers = (title, values) => ({ title, key: (i) => (Number.isNaN(values[i]) ? null : values[i]), text: (i) => layer.text(values[i]) });
  /** @type {(title: string, frames: Int32Array) => TableColumn} */
  const times = (title, frames) => ({
    title,
    key: (i) => data.times[frames[i]] ?? null,
    text: (i) => (frames[i] < 0 ? '–' : clockText(data.times[frames[i]])),
  });
  /** @type {TableColumn[]} */
  const columns = [
    { title: kind === 'node' ? 'Node' : 'Link', key: (index) => listOf(kind).id[index], text: (index) => nameOf({ kind, index }) },
    numbers(changesInTime(layer) ? `${layer.title} at ${clockText(data.times[frame])}` : layer.title, layer.values(frame)),
  ];
  if (!layer.extremes || !changesInTime(layer)) return columns;
  const { lowest, highest, mean, frames, whole } = layer.extremes();
  const shown = whole ? '' : ' shown';
  return [...columns, numbers(`Lowest${shown}`, lowest), times('Time of lowest', frames.lowest),
    numbers(`Highest${shown}`, highest), times('Time of highest', frames.highest), numbers(`Mean${shown}`, mean)];
}

/** @param {string} text */
const csvField = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/**
 * Every row, in the table's order. As in the other exports, an apostrophe keeps a spreadsheet from computing an ID.
 * @type {(table: SortedTable, kind: import('./data.js').Kind) => string}
 */
function csvOf({ columns, rows }, kind) {
  const values = columns.slice(1);
  const lines = rows.map((index) => [
    listOf(kind).id[index].replace(/^[=+\-@']/, "'$&"),
    typeName({ kind, index }),
    ...values.map(({ key, text }) => (key(index) === null ? '' : text(index))),
  ]);
  return [['ID', 'Type', ...values.map(({ title }) => title)], ...lines].map((line) => `${line.map(csvField).join()}\n`).join('');
}

/** @type {(name: string, text: string) => void} */
function saveFile(name, text) {
  const link = Object.assign(make('a'), { download: name, href: URL.createObjectURL(new Blob([text], { type: 'text/csv' })) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * A click on a row goes to the element and, for a query at any time, to when it is worst.
 * @type {(goTo: (item: import('./data.js').Item, frame?: number) => void) => (state: import('./panels.js').State) => void}
 */
export function foundPanel(goTo) {
  /** @type {Query} */
  let asked;
  /** @type {import('./query.js').Answer} */
  let listed;
  const wantsHighest = () => (Number.isNaN(asked.limit) ? asked.layer.worst === 'high' : asked.relation === 'above');
  const table = new SortedTable((index) => {
    const frame = asked.anyTime ? asked.layer.extremes?.().frames[wantsHighest() ? 'highest' : 'lowest'][index] : undefined;
    goTo({ kind: asked.layer.kind, index }, frame === -1 ? undefined : frame);
  });
  part('save').addEventListener('click', () => {
    saveFile(`${data.file.replace(/\.[^.]*$/, '')}-${asked.layer.key}.csv`, csvOf(table, asked.layer.kind));
  });
  return ({ query, answer, frame }) => {
    if (answer === listed) return;
    const columns = foundColumns(query.layer, frame);
    if (query !== asked) {
      asked = query;
      const overRun = columns.length > 2 && (query.anyTime || Number.isNaN(query.limit));
      const extreme = columns.findIndex(({ title }) => title.startsWith(wantsHighest() ? 'Highest' : 'Lowest'));
      table.sorting = { column: overRun ? extreme : 1, direction: wantsHighest() ? -1 : 1 };
    }
    listed = answer;
    part('results-title').textContent = answer.title;
    part('query-count').textContent = Number.isNaN(query.limit) ? '' : answer.title.slice(answer.title.lastIndexOf(': ') + 2);
    table.show(columns, answer.indices);
  };
}
