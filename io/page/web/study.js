// The page of a study: holds what the reader has chosen, and redraws the map and the panel when that changes.
import { setUpSearch } from './controls.js';
import { nameOf } from './data.js';
import { fillTable, make, part } from './dom.js';
import { countText } from './format.js';
import { factsOf, showHeader } from './headings.js';
import { Legend } from './legend.js';
import { NetworkMap } from './map.js';
import { hasMap } from './shapes.js';
import { cellText, columnTitle, mapped, study } from './study_data.js';
import { studyLayers } from './study_layers.js';
import { setUpResults } from './study_table.js';

/** @typedef {import('./data.js').Item} Item */
/** @typedef {import('./study_data.js').Table} Table */

/** @type {(table: Table, row: number) => void} */
function showRow({ columns, rows, name }, row) {
  const lines = row < 0 ? [] : columns.map((column, i) => ({ cells: [columnTitle(column), cellText(rows[row][i])] })).slice(1);
  fillTable('values', [row < 0 ? 'No results here' : name, ''], lines);
}

function explore() {
  const legend = new Legend(part('legend'), { label: 'Show', layers: studyLayers() }, () => paint());
  /** @type {Item} */
  let selected = { kind: 'node', index: 0 };
  const paint = () => map?.show({ [mapped.kind]: legend.colouring((layer) => layer.values(0)), frame: 0, selected });

  /** @param {Item} item */
  const select = (item) => {
    selected = item;
    part('element-name').textContent = nameOf(item);
    part('element-facts').textContent = factsOf(item);
    showRow(mapped, item.kind === mapped.kind ? mapped.elements.indexOf(item.index) : -1);
    paint();
  };
  /** @param {number} row */
  const selectRow = (row) => {
    const { kind, elements, rows } = study.table;
    if (elements[row] >= 0) select({ kind, index: elements[row] });
    if (study.mapTable) {
      part('element-name').textContent = `Scenario ${rows[row][0]}`;
      part('element-facts').textContent = elements[row] >= 0 ? 'The ring on the map marks its lowest pressure' : '';
    }
    showRow(study.table, row);
  };

  part('map-frame').hidden = part('legend').hidden = !hasMap;
  part('no-map').hidden = hasMap;
  const map = hasMap ? new NetworkMap(select) : undefined;
  setUpSearch((item) => {
    map?.reveal(item);
    select(item);
  });
  setUpResults((row) => {
    selectRow(row);
    map?.reveal(selected);
    part('explorer').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
  });
  select(selected);
  if (study.table.rows.length > 0) selectRow(0);
}

const { name, noun } = study.table;
showHeader(name, [[`${noun[0].toUpperCase()}${noun.slice(1)}s`, countText(study.rowCount)], ...study.facts]);
part('conclusions').hidden = study.warnings.length === 0;
part('conclusions').append(...study.warnings.map((sentence) => make('li', [sentence])));
explore();
