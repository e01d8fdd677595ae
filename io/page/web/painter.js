// Draws the network once. Elements of one colour are drawn together, which is what keeps a large map quick.
import { data, isPipe, JUNCTION, PUMP, quantityOf, TANK } from './data.js';
import { ARROW, BACKGROUND_COLOUR } from './pen.js';
import { valuesAt } from './series.js';
import { middleOf, nodeX, nodeY, routes, spanOf } from './shapes.js';

/** @typedef {import('./data.js').Item} Item */
/** @typedef {import('./legend.js').Colouring} Colouring */
/** @typedef {import('./pen.js').Pen} Pen */

/**
 * @typedef {object} Scene
 * @property {Colouring} [node]
 * @property {Colouring} [link] Without it, links take the colours of their nodes.
 * @property {number} frame
 * @property {Item} selected
 * @property {{kind: import('./data.js').Kind, indices: number[]}} [found] These stand out, and the rest fades.
 * @property {(pen: Pen) => void} [underlay]
 */

const NO_VALUE_COLOUR = '#c3cbd5';
const OUTLINE_COLOUR = '#1c2733';
const SELECTION_COLOUR = '#e6197a';
const FOUND_COLOUR = '#e00000';

/** Arrows and labels appear once a usual link spans this many pixels. */
const DETAIL_ROOM = 40;

/** Outlines, about the origin. A pump points along its link. */
const SYMBOLS = {
  tank: new Path2D('M-6 -6H6V3H2.5V7H-2.5V3H-6Z'),
  reservoir: new Path2D('M-8 -5H8L5 5H-5Z'),
  pump: new Path2D('M6.5 0A6.5 6.5 0 1 1 6.5 -0.01ZM-3 -4.5L5.5 0L-3 4.5Z'),
  valve: new Path2D('M-6 -4.5L6 4.5V-4.5L-6 4.5Z'),
};

/** The nodes and links that are drawn as symbols. */
function plantItems() {
  /** @type {{item: Item, symbol: Path2D}[]} */
  const plant = [];
  data.links.type.forEach((type, index) => {
    if (!isPipe(index)) plant.push({ item: { kind: 'link', index }, symbol: type === PUMP ? SYMBOLS.pump : SYMBOLS.valve });
  });
  data.nodes.type.forEach((type, index) => {
    if (type !== JUNCTION) plant.push({ item: { kind: 'node', index }, symbol: type === TANK ? SYMBOLS.tank : SYMBOLS.reservoir });
  });
  return plant;
}

const PLANT = plantItems();

/**
 * Gives each link the mean of its ends' values. A tank's "pressure" is its level, which says nothing of its pipe.
 * @type {(nodes: Colouring) => Colouring}
 */
function colouredByEnds(nodes) {
  const { from, to } = data.links;
  const values = Float64Array.from(from, (_, link) => {
    const start = data.nodes.type[from[link]] === JUNCTION ? from[link] : to[link];
    const end = data.nodes.type[to[link]] === JUNCTION ? to[link] : start;
    return (nodes.values[start] + nodes.values[end]) / 2;
  });
  return { ...nodes, values };
}

/** @type {(colouring: Colouring | undefined, index: number) => string | undefined} */
const colourOf = (colouring, index) => colouring?.colours[colouring.shade(colouring.values[index])];

/**
 * A path for each colour, with the worst last, so that they lie on top. `weight` is from 0 to 1, by how bad it is.
 * @type {(colouring: Colouring | undefined, count: number, add: (path: Path2D, index: number, weight: number) => void) =>
 *   {path: Path2D, colour: string, weight: number}[]}
 */
function pathsByColour(colouring, count, add) {
  const worst = colouring?.layer.worst;
  const [none, ...others] = [NO_VALUE_COLOUR, ...(colouring?.colours ?? [])].map((colour, i, { length }) => {
    const weight = worst === 'high' ? Math.max(0, i - 1) / (length - 2) : Number(i === 1 && Boolean(colouring?.layer.names)) / 2;
    return { path: new Path2D(), colour, weight };
  });
  for (let index = 0; index < count; index++) {
    const { path, weight } = (colouring && others[colouring.shade(colouring.values[index])]) ?? none;
    add(path, index, weight);
  }
  return [none, ...(worst === 'low' ? others.reverse() : others)];
}

/** @type {(pen: Pen, links: Colouring | undefined) => void} */
function paintLinks(pen, links) {
  const width = Math.min(3.5, 1 + Math.max(0, pen.room - 4) / 10);
  for (const { path, colour, weight } of pathsByColour(links, routes.length, (batch, link) => pen.trace(batch, routes[link]))) {
    pen.stroke(path, colour, width + 2.5 * weight);
  }
}

/** @type {(pen: Pen, links: Colouring | undefined, frame: number) => void} */
function paintArrows(pen, links, frame) {
  const quantity = quantityOf('flow');
  if (!quantity) return;
  valuesAt(quantity, 0, frame).forEach((flow, index) => {
    if (!flow || !isPipe(index) || spanOf(routes[index]) * pen.scale < DETAIL_ROOM * 0.7) return;
    const { x, y, angle } = middleOf({ kind: 'link', index });
    pen.stamp({ x, y, angle: flow > 0 ? angle : angle + Math.PI }, 1, () => pen.fill(ARROW, colourOf(links, index) ?? NO_VALUE_COLOUR));
  });
}

/**
 * Junctions whose colours the links do not repeat stay visible on a crowded map. One without coordinates is a ring.
 * @type {(pen: Pen, scene: Scene) => void}
 */
function paintJunctions(pen, { node: nodes, link: links }) {
  const least = nodes && (links || nodes.layer.worst === 'low') ? 1.5 : 0;
  const radius = Math.max(least, Math.min(5.5, pen.room / 5) * (nodes ? 1 : 0.6));
  const holes = new Path2D();
  const paths = pathsByColour(nodes, nodeX.length, (path, node, weight) => {
    const size = Math.max(radius, weight > 0 ? 1.5 + 2 * weight : 0);
    if (data.nodes.type[node] !== JUNCTION || size < 1) return;
    pen.dot(path, nodeX[node], nodeY[node], size);
    if (data.nodes.x[node] === null && size > 2) pen.dot(holes, nodeX[node], nodeY[node], 0.55 * size);
  });
  for (const { path, colour } of paths) pen.fill(path, colour);
  pen.fill(holes, BACKGROUND_COLOUR);
}

/**
 * On a crowded map, symbols shrink, and valves are left out if there are many.
 * @type {(pen: Pen, scene: Scene) => void}
 */
function paintPlant(pen, scene) {
  const [crowdedRoom, manySymbols] = [12, 200];
  const size = Math.max(0.7, Math.min(1.25, pen.room / 20));
  for (const { item, symbol } of PLANT) {
    if (symbol === SYMBOLS.valve && pen.room < crowdedRoom && PLANT.length > manySymbols) continue;
    const colouring = scene[item.kind];
    const colour = colouring?.layer.covers?.(item.index) === false ? undefined : colourOf(colouring, item.index);
    pen.stamp(middleOf(item), size, () => {
      pen.fill(symbol, colour ?? '#fff');
      pen.stroke(symbol, OUTLINE_COLOUR, 1.3);
    });
  }
}

/** @type {(pen: Pen, found: NonNullable<Scene['found']>) => void} */
function paintFound(pen, { kind, indices }) {
  const few = 300;
  const radius = Math.max(indices.length > few ? 2 : 3.5, Math.min(6, pen.room / 5));
  const [lines, dots] = [new Path2D(), new Path2D()];
  for (const index of indices) {
    if (kind === 'link') pen.trace(lines, routes[index]);
    // A short link would be lost.
    if (kind === 'link' && (indices.length > few || spanOf(routes[index]) * pen.scale > 2 * radius)) continue;
    const { x, y } = middleOf({ kind, index });
    pen.dot(dots, x, y, radius);
  }
  pen.stroke(lines, FOUND_COLOUR, Math.min(4, radius));
  pen.fill(dots, FOUND_COLOUR);
}

/** @type {(pen: Pen, item: Item) => void} */
function paintSelection(pen, item) {
  const path = new Path2D();
  const { x, y } = middleOf(item);
  pen.dot(path, x, y, 12);
  if (item.kind === 'link' && isPipe(item.index)) pen.trace(path, routes[item.index]);
  pen.stroke(path, SELECTION_COLOUR, 2.5);
}

/** @type {(pen: Pen, scene: Scene) => void} */
export function paintScene(pen, scene) {
  const links = scene.link ?? (scene.node && colouredByEnds(scene.node));
  scene.underlay?.(pen);
  pen.context.globalAlpha = scene.found ? 0.3 : 1;
  paintLinks(pen, links);
  if (pen.room > DETAIL_ROOM) paintArrows(pen, links, scene.frame);
  paintJunctions(pen, scene);
  paintPlant(pen, scene);
  pen.context.globalAlpha = 1;
  if (scene.found) paintFound(pen, scene.found);
  paintSelection(pen, scene.selected);
  if (pen.room <= DETAIL_ROOM) return;
  // Tanks and reservoirs are last in the list, and get their labels first.
  for (let node = nodeX.length - 1; node >= 0; node--) pen.label(data.nodes.id[node], { x: nodeX[node], y: nodeY[node] });
}
