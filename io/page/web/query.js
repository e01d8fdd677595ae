// Finds the elements that meet a condition, such as "pressure below 20".
import { data, JUNCTION, listOf } from './data.js';
import { make, part, typed } from './dom.js';
import { isThinned } from './extremes.js';
import { clockText, countedText } from './format.js';

/** @typedef {import('./layers.js').Layer} Layer */

/**
 * @typedef {object} Query
 * @property {Layer} layer
 * @property {string} relation "below", "above" or "equal to".
 * @property {number} limit NaN asks for every element.
 * @property {boolean} anyTime
 */

/** @typedef {{indices: number[], title: string}} Answer */

/** @type {(query: Query, frame: number) => {meets: (index: number) => boolean, whole: boolean}} */
function conditionOf({ layer, relation, limit, anyTime }, frame) {
  if (relation !== 'equal to') {
    const extremes = anyTime ? layer.extremes?.() : undefined;
    const values = extremes?.[relation === 'below' ? 'lowest' : 'highest'] ?? layer.values(frame);
    return { meets: (i) => (relation === 'below' ? values[i] < limit : values[i] > limit), whole: extremes?.whole ?? true };
  }
  const met = new Uint8Array(listOf(layer.kind).id.length);
  for (const one of anyTime ? data.times.keys() : [frame]) layer.values(one).forEach((value, i) => value === limit && (met[i] = 1));
  return { meets: (i) => met[i] === 1, whole: !(anyTime && isThinned) };
}

/** @param {Layer} layer */
export const changesInTime = (layer) => data.times.length > 1 && Boolean(layer.extremes ?? layer.names);

/** @type {(query: Query, frame: number) => Answer} */
export function answerTo(query, frame) {
  const { layer, relation, limit, anyTime } = query;
  const values = layer.values(frame);
  const all = [...values.keys()].filter((i) => layer.covers?.(i) ?? (changesInTime(layer) || !Number.isNaN(values[i])));
  const areJunctions = layer.kind === 'node' && layer.covers && all.every((node) => data.nodes.type[node] === JUNCTION);
  const noun = areJunctions ? 'junction' : layer.covers ? 'pipe' : layer.kind;
  if (Number.isNaN(limit)) return { indices: all, title: `${layer.title} of ${countedText(all.length, noun)}` };
  const { meets, whole } = conditionOf(query, frame);
  const indices = all.filter(meets);
  const when = !anyTime ? ` at ${clockText(data.times[frame])}` : whole ? ' at any time' : ' in any of the periods shown';
  const condition = layer.names ? `is ${layer.names[limit]}` : `${relation} ${limit}`;
  return { indices, title: `${layer.title} ${condition}${changesInTime(layer) ? when : ''}: ${countedText(indices.length, noun)}` };
}

/**
 * Returns the query that the form starts with.
 * @type {(layers: Layer[], first: Layer, onQuery: (query: Query) => void) => Query}
 */
export function setUpQuery(layers, first, onQuery) {
  const [subject, relation, name, when] = ['subject', 'relation', 'status', 'when'].map((id) => typed(`query-${id}`, HTMLSelectElement));
  const limit = typed('query-limit', HTMLInputElement);
  for (const [kind, label] of [['node', 'Nodes'], ['link', 'Links']]) {
    const options = layers.filter((layer) => layer.kind === kind).map((layer) => new Option(layer.title, layer.key, false, layer === first));
    subject.append(Object.assign(make('optgroup', options), { label }));
  }
  if (first.worst === 'high') relation.value = 'above';
  const read = () => {
    const layer = layers.find(({ key }) => key === subject.value) ?? first;
    relation.hidden = limit.hidden = Boolean(layer.names);
    name.hidden = !layer.names;
    when.hidden = !changesInTime(layer);
    const anyTime = !when.hidden && when.value === 'any';
    return layer.names
      ? { layer, relation: 'equal to', limit: layer.names.indexOf(name.value), anyTime }
      : { layer, relation: relation.value, limit: limit.valueAsNumber, anyTime };
  };
  part('query').addEventListener('input', () => onQuery(read()));
  return read();
}
