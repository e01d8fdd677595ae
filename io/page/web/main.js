// Holds what the reader has chosen, and redraws the page when that changes.
import { setUpSearch, setUpTimeline } from './controls.js';
import { data, indexAtTime, itemAt, JUNCTION } from './data.js';
import { part, typed } from './dom.js';
import { foundPanel } from './found.js';
import { mapLayers, valuesShown } from './layers.js';
import { Legend } from './legend.js';
import { loopsPanel, paintLoops } from './loops.js';
import { NetworkMap } from './map.js';
import { showMethods } from './methods.js';
import { convergencePanel, elementPanel, rankingPanel, tankPanel, trialsPanel } from './panels.js';
import { answerTo, setUpQuery } from './query.js';
import { hasMap } from './shapes.js';
import { showSummary } from './summary.js';

/** @typedef {import('./data.js').Item} Item */
/** @typedef {import('./layers.js').Layer} Layer */
/** @typedef {import('./panels.js').State} State */
/** @typedef {Pick<State, 'frame' | 'item' | 'plotted' | 'layer'>} Opening */

/**
 * Where and when two runs differ most: in head, or else in flow, or else in quality.
 * @type {(layers: Layer[]) => Opening | undefined}
 */
function greatestDifference(layers) {
  const quantities = data.comparison?.quantities ?? {};
  const plotted = ['head', 'flow', 'quality'].find((key) => quantities[key]?.same === false);
  const layer = layers.find(({ key }) => key === `${plotted}_difference`);
  const item = plotted && itemAt(quantities[plotted].worst[0]);
  if (!item || !layer?.extremes) return undefined;
  return { frame: Math.max(0, layer.extremes().frames.highest[item.index]), item, plotted, layer };
}

/**
 * Where runs part in something else, such as a status, or else the consumer with the lowest pressure at the start.
 * @type {(layers: Layer[]) => Opening}
 */
function usualOpening(layers) {
  const pressures = layers[0].values(0);
  const demands = layers.find(({ key }) => key === 'demand')?.values(0) ?? [];
  const consumers = [...pressures.keys()].filter((i) => data.nodes.type[i] === JUNCTION && demands[i] > 0);
  const index = consumers.reduce((best, i) => (pressures[i] < pressures[best] ? i : best), consumers[0] ?? 0);
  const parting = data.comparison?.parting;
  const item = (parting && itemAt(parting)) ?? { kind: 'node', index };
  return { frame: indexAtTime(data.times, parting?.time ?? 0), item, plotted: parting?.quantity ?? '', layer: layers[0] };
}

/**
 * The two legends, and the map that they colour.
 * @type {(map: NetworkMap | undefined, layers: Layer[], first: Layer, update: import('./panels.js').Update) => (state: State) => void}
 */
function mapPanel(map, layers, first, update) {
  /** @type {(kind: Layer['kind'], label: string, none: string) => Legend} */
  const legendFor = (kind, label, none) => {
    const offer = { label, none, layers: layers.filter((layer) => layer.kind === kind) };
    const legend = new Legend(part(`${kind}-legend`), offer, (layer) => update(layer ? { layer, plotted: layer.key.replace('_difference', '') } : {}));
    legend.choose(first.kind === kind ? first.key : '');
    return legend;
  };
  const legends = [legendFor('node', 'Nodes', 'Plain'), legendFor('link', 'Links', 'As their nodes')];
  return (state) => {
    const { frame, item, query, answer, showsLoops, loop } = state;
    const [node, link] = legends.map((legend) => legend.colouring((layer) => valuesShown(layer, state)));
    const found = Number.isNaN(query.limit) ? undefined : { kind: query.layer.kind, indices: answer.indices };
    map?.show({ node, link, frame, selected: item, found, underlay: showsLoops ? (pen) => paintLoops(pen, loop) : undefined });
  };
}

function explore() {
  const layers = mapLayers();
  const opening = greatestDifference(layers) ?? usualOpening(layers);
  const query = setUpQuery(layers, opening.layer, (asked) => update({ query: asked }));
  /** @type {State} */
  const state = { ...opening, statistic: '', query, answer: answerTo(query, opening.frame), showsLoops: false, loop: -1 };
  /** @type {((state: State) => void)[]} */
  const views = [];
  const statistic = typed('statistic', HTMLSelectElement);
  /** @type {import('./panels.js').Update} */
  const update = (change) => {
    if (change.frame !== undefined) state.statistic = statistic.value = '';
    Object.assign(state, change);
    if (change.query || change.frame !== undefined) state.answer = answerTo(state.query, state.frame);
    for (const view of views) view(state);
  };

  part('map-frame').hidden = !hasMap;
  part('no-map').hidden = part('ranking').hidden = hasMap;
  part('explorer').classList.toggle('mapless', !hasMap);
  const map = hasMap ? new NetworkMap((item) => update({ item })) : undefined;
  /** @type {(item: Item, change?: Partial<State>) => void} */
  const goTo = (item, change = {}) => {
    map?.reveal(item);
    update({ item, ...change });
    part('explorer').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
  };
  const moveSlider = setUpTimeline((frame) => update({ frame }));
  views.push(
    mapPanel(map, layers, opening.layer, update),
    ({ frame }) => moveSlider(frame),
    elementPanel(update),
    foundPanel((item, frame) => goTo(item, { frame: frame ?? state.frame, plotted: state.query.layer.key.replace('_difference', '') })),
    tankPanel(update),
    convergencePanel(),
    trialsPanel(update),
    loopsPanel(update, goTo),
    ...(map ? [] : [rankingPanel(update)]),
  );
  statistic.addEventListener('change', () => update({ statistic: /** @type {State['statistic']} */ (statistic.value) }));
  setUpSearch(goTo);
  showSummary((place, plotted = '') => {
    const frame = data.times.findIndex((time) => time >= (place.time ?? 0));
    goTo(itemAt(place) ?? state.item, { frame: frame < 0 ? data.times.length - 1 : frame, plotted });
  });
  update({});
}

if (data.times.length > 0) {
  explore();
  showMethods();
} else {
  // The run stopped before its first reporting time, and its warnings say why.
  for (const id of ['explorer', 'element', 'results-card', 'charts']) part(id).hidden = true;
  showSummary(() => {});
}
