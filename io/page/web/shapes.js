// The network's geometry, in the map's own coordinates, with y pointing down.
import { data } from './data.js';
import { placeMissingNodes } from './placement.js';

/** @typedef {import('./data.js').Item} Item */
/** @typedef {{x: number, y: number}} Spot */

export const nodeX = Float64Array.from(data.nodes.x, (x) => x ?? NaN);
export const nodeY = Float64Array.from(data.nodes.y, (y) => -(y ?? NaN));

/** How many nodes have no coordinates in the model. */
export const unplacedCount = nodeX.filter(Number.isNaN).length;
export const hasMap = unplacedCount < nodeX.length;
if (hasMap && unplacedCount > 0) placeMissingNodes({ x: nodeX, y: nodeY });

/** The x and y of each link's points in turn. */
export const routes = data.links.vertices.map((vertices, link) => {
  const [from, to] = [data.links.from[link], data.links.to[link]];
  return [nodeX[from], nodeY[from], ...vertices.map((value, i) => (i % 2 ? -value : value)), nodeX[to], nodeY[to]];
});

/** The box around the nodes. */
export function nodeBounds() {
  const [xs, ys] = [nodeX, nodeY].map((values) => values.slice().sort());
  return { left: xs[0], right: xs[xs.length - 1], top: ys[0], bottom: ys[ys.length - 1] };
}

/**
 * The distance between a route's ends.
 * @param {number[]} route
 */
export const spanOf = (route) => Math.hypot(route[0] - route[route.length - 2], route[1] - route[route.length - 1]);

/** The median distance between a link's ends, which says how crowded the map is. */
export function usualLinkLength() {
  const lengths = Float64Array.from(routes, spanOf);
  const sorted = lengths.filter((length) => length > 0).sort();
  return sorted[sorted.length >> 1] ?? Infinity;
}

/** The sets of links that would be drawn one over another. */
function coincidentLinks() {
  const { from, to } = data.links;
  /** @type {Map<string, number[]>} */
  const sets = new Map();
  routes.forEach((route, link) => {
    const [chord, span] = [[...route.slice(0, 2), ...route.slice(-2)], spanOf(route)];
    const bends = [];
    for (let i = 2; i < route.length - 2; i += 2) {
      if (distanceToRoute(chord, { x: route[i], y: route[i + 1] }) > span / 100) bends.push(`${route[i]} ${route[i + 1]}`);
    }
    const shape = `${Math.min(from[link], to[link])} ${Math.max(from[link], to[link])} ${bends.sort()}`;
    sets.set(shape, [...(sets.get(shape) ?? []), link]);
  });
  return [...sets.values()].filter((links) => links.length > 1);
}

/** Bows parallel links out to either side, so that each can be seen and picked. */
function drawParallelsApart() {
  const usual = Math.min(usualLinkLength(), 1e6);
  for (const links of coincidentLinks()) {
    const first = routes[links[0]];
    const span = spanOf(first);
    const gap = Math.min(Math.max(span / 5, usual / 5), usual);
    const angle = Math.atan2(first[first.length - 1] - first[1], first[first.length - 2] - first[0]);
    const aside = [-gap * Math.sin(angle), gap * Math.cos(angle)];
    links.forEach((link, position) => {
      const [start, end] = [routes[link].slice(0, 2), routes[link].slice(-2)];
      const quarters = [0.25, 0.75].flatMap((share) => start.map((value, axis) => value + share * (end[axis] - value)));
      const inner = routes[link].length > 4 ? routes[link].slice(2, -2) : quarters;
      routes[link] = [...start, ...inner.map((value, i) => value + (position - (links.length - 1) / 2) * aside[i % 2]), ...end];
    });
  }
}

if (hasMap) drawParallelsApart();

/**
 * A node's position, or the middle of a link's middle segment, with that segment's direction.
 * @type {(item: Item) => Spot & {angle: number}}
 */
export function middleOf({ kind, index }) {
  if (kind === 'node') return { x: nodeX[index], y: nodeY[index], angle: 0 };
  const start = 2 * ((routes[index].length / 2 - 1) >> 1);
  const [x1, y1, x2, y2] = routes[index].slice(start, start + 4);
  return { x: (x1 + x2) / 2, y: (y1 + y2) / 2, angle: Math.atan2(y2 - y1, x2 - x1) };
}

/** @type {(route: number[], spot: Spot) => number} */
function distanceToRoute(route, { x, y }) {
  let least = Infinity;
  for (let i = 2; i < route.length; i += 2) {
    const [px, py, dx, dy] = [x - route[i - 2], y - route[i - 1], route[i] - route[i - 2], route[i + 1] - route[i - 1]];
    const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, (px - along * dx) ** 2 + (py - along * dy) ** 2);
  }
  return Math.sqrt(least);
}

/**
 * The nearest node within reach, or else the nearest link.
 * @type {(spot: Spot, reach: number) => Item | undefined}
 */
export function itemNear(spot, reach) {
  /** @type {(kind: Item['kind'], count: number, distance: (index: number) => number) => Item | undefined} */
  const nearest = (kind, count, distance) => {
    let [best, least] = [-1, reach];
    for (let index = 0; index < count; index++) {
      const one = distance(index);
      if (one < least) [best, least] = [index, one];
    }
    return best < 0 ? undefined : { kind, index: best };
  };
  return (
    nearest('node', nodeX.length, (i) => Math.hypot(nodeX[i] - spot.x, nodeY[i] - spot.y)) ??
    nearest('link', routes.length, (i) => distanceToRoute(routes[i], spot))
  );
}
