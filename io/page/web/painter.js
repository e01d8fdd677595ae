// Draws the network once. Elements of one colour are drawn together, which is what keeps a large map quick.
import { data, isPipe, JUNCTION, PUMP, quantityOf, TANK } from './data.js';
import { freshContext } from './dom.js';
import { valuesAt } from './series.js';
import { middleOf, nodeX, nodeY, routes, spanOf } from './shapes.js';

/** @typedef {import('./data.js').Item} Item */
/** @typedef {{x: number, y: number, scale: number}} View The point in the canvas's middle, and the pixels to a unit. */
/** @typedef {{layer: import('./layers.js').Layer, low: number, high: number, values: Float64Array, frame: number,
 *   selected: Item}} Scene */

const BACKGROUND_COLOUR = '#fafbfd';
const NO_VALUE_COLOUR = '#c3cbd5';
const OUTLINE_COLOUR = '#1c2733';
const SELECTION_COLOUR = '#e6197a';

/** Arrows and labels appear once a usual link spans this many pixels. */
const DETAIL_ROOM = 40;

/** Outlines, about the origin. A pump points along its link. */
const SYMBOLS = {
  tank: new Path2D('M-6 -6H6V3H2.5V7H-2.5V3H-6Z'),
  reservoir: new Path2D('M-8 -5H8L5 5H-5Z'),
  pump: new Path2D('M6.5 0A6.5 6.5 0 1 1 6.5 -0.01ZM-3 -4.5L5.5 0L-3 4.5Z'),
  arrow: new Path2D('M-4.5 -5L5.5 0L-4.5 5Z'),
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

export class MapPainter {
  #context;
  #view;
  #width;
  #height;
  /** How many pixels a usual link spans. */
  #room;
  /** @type {import('./layers.js').Layer['worst']} */
  #worst;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   * @param {number} linkLength
   */
  constructor(canvas, view, linkLength) {
    this.#context = freshContext(canvas);
    this.#view = view;
    this.#width = canvas.clientWidth;
    this.#height = canvas.clientHeight;
    this.#room = linkLength * view.scale;
  }

  /** @param {Scene} scene */
  paint({ layer, low, high, values, frame, selected }) {
    const colours = [NO_VALUE_COLOUR, ...layer.colours];
    this.#worst = layer.worst;
    const scaled = layer.worst === 'high' ? (/** @type {number} */ value) => (value > 0 ? Math.log(value) : NaN) : Number;
    /** @param {number} value */
    const shade = (value) => {
      const place = Math.floor(((scaled(value) - scaled(low)) / (scaled(high) - scaled(low))) * layer.colours.length);
      return Number.isNaN(place) ? 0 : 1 + Math.max(0, Math.min(layer.colours.length - 1, place));
    };
    const onNodes = layer.quantity.kind === 'node';
    const { from, to } = data.links;
    /** @param {number} link A tank's "pressure" is its level, which says nothing of the pipe that leads to it. */
    const atEnds = (link) => {
      const start = data.nodes.type[from[link]] === JUNCTION ? from[link] : to[link];
      const end = data.nodes.type[to[link]] === JUNCTION ? to[link] : start;
      return (values[start] + values[end]) / 2;
    };
    /** @param {number} link */
    const linkShade = (link) => shade(onNodes ? atEnds(link) : values[link]);
    this.#paintLinks(colours, linkShade);
    if (this.#room > DETAIL_ROOM) this.#paintArrows(colours, linkShade, frame);
    if (onNodes) this.#paintJunctions(colours, (node) => shade(values[node]));
    else if (this.#room > 20) this.#paintJunctions(['#6c7a89'], () => 0, 0.6);
    this.#paintPlant();
    this.#paintSelection(selected);
    if (this.#room > DETAIL_ROOM) this.#paintLabels();
  }

  /** @param {number} x */
  #across(x) {
    return (x - this.#view.x) * this.#view.scale + this.#width / 2;
  }

  /** @param {number} y */
  #down(y) {
    return (y - this.#view.y) * this.#view.scale + this.#height / 2;
  }

  /** @type {(x: number, y: number) => boolean} */
  #shows(x, y) {
    return x > 0 && x < this.#width && y > 0 && y < this.#height;
  }

  /** @type {(path: Path2D, route: number[]) => void} */
  #trace(path, route) {
    for (let i = 2; i < route.length; i += 2) {
      const [x1, x2] = [this.#across(route[i - 2]), this.#across(route[i])];
      const [y1, y2] = [this.#down(route[i - 1]), this.#down(route[i + 1])];
      if (Math.max(x1, x2, 0) === 0 || Math.max(y1, y2, 0) === 0) continue;
      if (Math.min(x1, x2) > this.#width || Math.min(y1, y2) > this.#height) continue;
      path.moveTo(x1, y1);
      path.lineTo(x2, y2);
    }
  }

  /** @type {(colours: string[], shadeOf: (link: number) => number) => void} */
  #paintLinks(colours, shadeOf) {
    const paths = colours.map(() => new Path2D());
    routes.forEach((route, link) => this.#trace(paths[shadeOf(link)], route));
    const width = Math.min(3.5, 1 + Math.max(0, this.#room - 4) / 10);
    for (const i of this.#paintingOrder(colours)) {
      this.#context.lineWidth = this.#worst === 'high' ? width + (3 * i) / colours.length : width;
      this.#context.strokeStyle = colours[i];
      this.#context.stroke(paths[i]);
    }
  }

  /**
   * The worst come last, and so lie on top.
   * @param {string[]} colours
   */
  #paintingOrder(colours) {
    const [none, ...others] = colours.keys();
    return [none, ...(this.#worst === 'low' ? others.reverse() : others)];
  }

  /** @type {(colours: string[], shadeOf: (node: number) => number, size?: number) => void} */
  #paintJunctions(colours, shadeOf, size = 1) {
    // A study may have results for only a few junctions, which must not get lost on a crowded map.
    const radius = Math.max(size * Math.min(5.5, this.#room / 5), this.#worst === 'low' ? 1.6 : 0);
    if (radius < 1) return;
    const paths = colours.map(() => new Path2D());
    data.nodes.type.forEach((type, node) => {
      const [x, y] = [this.#across(nodeX[node]), this.#down(nodeY[node])];
      if (type !== JUNCTION || !this.#shows(x, y)) return;
      const path = paths[shadeOf(node)];
      path.moveTo(x + radius, y);
      path.arc(x, y, radius, 0, 2 * Math.PI);
    });
    for (const i of this.#paintingOrder(colours)) {
      this.#context.fillStyle = colours[i];
      this.#context.fill(paths[i]);
    }
  }

  /** @type {(colours: string[], shadeOf: (link: number) => number, frame: number) => void} */
  #paintArrows(colours, shadeOf, frame) {
    const quantity = quantityOf('flow');
    if (!quantity) return;
    valuesAt(quantity, 0, frame).forEach((flow, index) => {
      if (!flow || !isPipe(index) || spanOf(routes[index]) * this.#view.scale < DETAIL_ROOM * 0.7) return;
      const { x, y, angle } = middleOf({ kind: 'link', index });
      this.#context.fillStyle = colours[shadeOf(index)];
      this.#stamp({ x, y, angle: flow > 0 ? angle : angle + Math.PI }, 1, () => this.#context.fill(SYMBOLS.arrow));
    });
  }

  /** Tanks and reservoirs come first, and a label that would cover an earlier one is left out. */
  #paintLabels() {
    const [offset, lineHeight] = [9, 13];
    const context = this.#context;
    context.font = `11px ${getComputedStyle(context.canvas).fontFamily}`;
    context.fillStyle = '#465463';
    context.strokeStyle = BACKGROUND_COLOUR;
    context.lineWidth = 3;
    /** @type {{x: number, y: number, width: number}[]} */
    const placed = [];
    for (let node = nodeX.length - 1; node >= 0; node--) {
      const [x, y] = [this.#across(nodeX[node]) + offset, this.#down(nodeY[node]) + offset + lineHeight / 2];
      if (!this.#shows(x, y)) continue;
      const id = data.nodes.id[node];
      const width = context.measureText(id).width + offset / 2;
      if (placed.some((one) => Math.abs(one.y - y) < lineHeight && x < one.x + one.width && one.x < x + width)) continue;
      placed.push({ x, y, width });
      context.strokeText(id, x, y);
      context.fillText(id, x, y);
    }
  }

  /**
   * Draws about a place on the map, turned and scaled.
   * @type {(place: {x: number, y: number, angle: number}, size: number, draw: () => void) => void}
   */
  #stamp({ x, y, angle }, size, draw) {
    if (!this.#shows(this.#across(x), this.#down(y))) return;
    this.#context.save();
    this.#context.translate(this.#across(x), this.#down(y));
    this.#context.rotate(angle);
    this.#context.scale(size, size);
    draw();
    this.#context.restore();
  }

  /** On a crowded map, symbols shrink, and valves are left out if there are many. */
  #paintPlant() {
    const [crowdedRoom, manySymbols] = [12, 200];
    const context = this.#context;
    const size = Math.max(0.7, Math.min(1.25, this.#room / 20));
    context.fillStyle = '#fff';
    context.strokeStyle = OUTLINE_COLOUR;
    context.lineWidth = 1.3;
    for (const { item, symbol } of PLANT) {
      if (symbol === SYMBOLS.valve && this.#room < crowdedRoom && PLANT.length > manySymbols) continue;
      this.#stamp(middleOf(item), size, () => {
        context.fill(symbol);
        context.stroke(symbol);
      });
    }
  }

  /** @param {Item} item */
  #paintSelection(item) {
    const path = new Path2D();
    const { x, y } = middleOf(item);
    path.arc(this.#across(x), this.#down(y), 12, 0, 2 * Math.PI);
    if (item.kind === 'link' && isPipe(item.index)) this.#trace(path, routes[item.index]);
    this.#context.strokeStyle = SELECTION_COLOUR;
    this.#context.lineWidth = 2.5;
    this.#context.stroke(path);
  }
}
