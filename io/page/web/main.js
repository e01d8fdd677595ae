// Holds what the reader has chosen, and redraws the page when that changes.
import { setUpSearch, setUpTimeline } from './controls.js';
import { data, indexAtTime, itemAt, JUNCTION } from './data.js';
import { part, typed } from './dom.js';
import { mapLayers } from './layers.js';
import { NetworkMap } from './map.js';
import { convergencePanel, elementPanel, rankingPanel, tankPanel, trialsPanel } from './panels.js';
import { hasMap } from './shapes.js';
import { showSummary } from './summary.js';

/** @typedef {import('./panels.js').State} State */

/**
 * The page opens where two runs part, or else on the consumer with the lowest pressure.
 * @type {(layers: import('./layers.js').Layer[]) => State}
 */
function openingState(layers) {
  const pressures = layers[0].values(0);
  const demands = layers.find(({ key }) => key === 'demand')?.values(0) ?? [];
  const consumers = [...pressures.keys()].filter((i) => data.nodes.type[i] === JUNCTION && demands[i] > 0);
  const index = consumers.reduce((best, i) => (pressures[i] < pressures[best] ? i : best), consumers[0] ?? 0);
  const parting = data.comparison?.parting;
  const item = (parting && itemAt(parting)) ?? { kind: 'node', index };
  const difference = parting && layers.find(({ key }) => key === (parting.quantity.endsWith('quality') ? 'quality_difference' : 'head_difference'));
  const frame = data.times.findIndex((time) => time >= (parting?.time ?? 0));
  return { frame: frame < 0 ? data.times.length - 1 : frame, item, plotted: '', layer: difference ?? layers[0] };
}

function explore() {
  const layers = mapLayers();
  const state = openingState(layers);
  /** @type {((state: State) => void)[]} */
  const views = [];
  /** @type {import('./panels.js').Update} */
  const update = (change) => {
    Object.assign(state, change);
    for (const view of views) view(state);
  };

  part('map-frame').hidden = !hasMap;
  part('no-map').hidden = part('ranking').hidden = hasMap;
  const map = hasMap ? new NetworkMap((item) => update({ item })) : undefined;
  const moveSlider = setUpTimeline((frame) => update({ frame }));
  views.push(
    map ? ({ layer, frame, item }) => map.show(layer, frame, item) : rankingPanel(update),
    ({ frame }) => moveSlider(frame),
    elementPanel(update),
    tankPanel(update),
    convergencePanel(),
    trialsPanel(update),
  );

  const shown = typed('shown', HTMLSelectElement);
  shown.append(...layers.map((layer) => new Option(layer.title, layer.key, false, layer === state.layer)));
  shown.addEventListener('change', () => {
    const layer = layers[shown.selectedIndex];
    update({ layer, plotted: layer.quantity.key });
  });
  /** @param {Partial<State> & {item: State['item']}} change */
  const goTo = (change) => {
    map?.reveal(change.item);
    update(change);
  };
  setUpSearch((item) => goTo({ item }));
  showSummary((place, quantity = '') => {
    const item = itemAt(place);
    if (item) goTo({ item, frame: indexAtTime(data.times, place.time ?? 0), plotted: quantity === 'status' ? '' : quantity });
    part('explorer').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
  });
  update({});
}

if (data.times.length > 0) {
  explore();
} else {
  // The run stopped before its first reporting time, and its warnings say why.
  for (const id of ['explorer', 'element', 'charts']) part(id).hidden = true;
  showSummary(() => {});
}
