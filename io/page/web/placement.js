// Finds places for the nodes that have no coordinates.
import { data } from './data.js';

/** @typedef {{x: Float64Array, y: Float64Array}} Places */

/** Each node's neighbours, each once. */
function neighbourLists() {
  /** @type {Set<number>[]} */
  const sets = data.nodes.id.map(() => new Set());
  data.links.from.forEach((from, link) => {
    sets[from].add(data.links.to[link]);
    sets[data.links.to[link]].add(from);
  });
  return sets.map((set) => [...set]);
}

class Placer {
  #x;
  #y;
  #step;
  #neighbours = neighbourLists();
  /** @type {Map<number, number>} The neighbour from which each node was reached, nearest to the map first. */
  #parents = new Map();

  /**
   * @param {Places} places
   * @param {number} step How far a node is put from another.
   */
  constructor({ x, y }, step) {
    this.#x = x;
    this.#y = y;
    this.#step = step;
  }

  place() {
    const known = [...this.#x.keys()].filter((node) => !Number.isNaN(this.#x[node]));
    const left = known.reduce((least, node) => Math.min(least, this.#x[node]), Infinity);
    const bottom = known.reduce((most, node) => Math.max(most, this.#y[node]), -Infinity);
    this.#spreadFrom(known);
    // A part in which no node has coordinates starts in a row under the map.
    for (let node = 0, parts = 0; node < this.#x.length; node++) {
      if (!Number.isNaN(this.#x[node])) continue;
      [this.#x[node], this.#y[node]] = [left + 4 * this.#step * parts++, bottom + 4 * this.#step];
      this.#spreadFrom([node]);
    }
    const deadEnds = this.#deadEnds();
    this.#centre([...this.#parents.keys()].filter((node) => !deadEnds.has(node)), deadEnds);
    this.#separate(deadEnds);
  }

  /** @param {number[]} queue */
  #spreadFrom(queue) {
    for (const node of queue) {
      for (const next of this.#neighbours[node].filter((one) => Number.isNaN(this.#x[one]))) {
        [this.#x[next], this.#y[next]] = [this.#x[node], this.#y[node]];
        this.#parents.set(next, node);
        queue.push(next);
      }
    }
  }

  /** The nodes to place that lie on branches, and so between no others. */
  #deadEnds() {
    const remaining = this.#neighbours.map(({ length }) => length);
    const ends = new Set([...this.#parents.keys()].filter((node) => remaining[node] === 1));
    for (const node of ends) {
      for (const next of this.#neighbours[node]) if (--remaining[next] === 1 && this.#parents.has(next)) ends.add(next);
    }
    return ends;
  }

  /**
   * Moves each node to the mean of its neighbours, by over-relaxation.
   * @type {(nodes: number[], ignored: Set<number>) => void}
   */
  #centre(nodes, ignored) {
    const [overshoot, mostMoves, mostSweeps] = [1.8, 5e6, 2000];
    const around = nodes.map((node) => this.#neighbours[node].filter((one) => !ignored.has(one)));
    for (const axis of [this.#x, this.#y]) {
      for (let sweep = 0, moved = true; moved && sweep < Math.min(mostSweeps, mostMoves / nodes.length); sweep++) {
        moved = false;
        nodes.forEach((node, i) => {
          const change = around[i].reduce((sum, one) => sum + axis[one], 0) / around[i].length - axis[node];
          axis[node] += overshoot * change;
          moved ||= Math.abs(change) > 1e-5 * this.#step;
        });
      }
    }
  }

  /**
   * Branches grow from their parents, and so do loops that have shrunk to a point. Nodes that lie between the same
   * neighbours step aside.
   * @param {Set<number>} deadEnds
   */
  #separate(deadEnds) {
    const [x, y, near] = [this.#x, this.#y, this.#step / 100];
    const [centredX, centredY] = [x.slice(), y.slice()];
    const waiting = new Set(this.#parents.keys());
    /** @type {Map<string, number>} */
    const crowds = new Map();
    for (const [node, parent] of this.#parents) {
      const [across, down] = [centredX[node] - centredX[parent], centredY[node] - centredY[parent]];
      const distance = Math.hypot(across, down);
      if (deadEnds.has(node) || distance < near) {
        const angle = this.#openDirection(parent, waiting);
        [x[node], y[node]] = [x[parent] + this.#step * Math.cos(angle), y[parent] + this.#step * Math.sin(angle)];
      } else {
        const spot = `${Math.round(x[node] / near)} ${Math.round(y[node] / near)}`;
        const earlier = crowds.get(spot) ?? 0;
        crowds.set(spot, earlier + 1);
        const aside = ((-1) ** earlier * Math.ceil(earlier / 2) * Math.min(distance, this.#step)) / 2 / distance;
        [x[node], y[node]] = [x[node] - aside * down, y[node] + aside * across];
      }
      waiting.delete(node);
    }
  }

  /**
   * Into the widest gap between a node's links. A branch turns a little, lest it run along a straight main.
   * @type {(node: number, waiting: Set<number>) => number}
   */
  #openDirection(node, waiting) {
    const share = 0.46;
    const settled = this.#neighbours[node].filter((one) => !waiting.has(one));
    const angles = settled.map((one) => Math.atan2(this.#y[one] - this.#y[node], this.#x[one] - this.#x[node])).sort((a, b) => a - b);
    const gaps = angles.map((angle, i) => (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle);
    const widest = gaps.indexOf(Math.max(...gaps));
    return widest < 0 ? 0 : angles[widest] + gaps[widest] * (node % 2 ? share : 1 - share);
  }
}

/**
 * Replaces each NaN. Some nodes must have coordinates.
 * @param {Places} places
 */
export function placeMissingNodes(places) {
  const { x, y } = places;
  const { from, to } = data.links;
  const spans = Float64Array.from(from, (node, link) => Math.hypot(x[node] - x[to[link]], y[node] - y[to[link]]));
  const known = spans.filter((span) => span > 0).sort();
  const mapSide = 1e6;
  new Placer(places, 0.6 * (known[known.length >> 1] ?? mapSide / Math.sqrt(x.length))).place();
}
