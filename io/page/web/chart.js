// A line chart on a canvas.
import { freshContext, make, showTip } from './dom.js';
import { clockText, roughText, roundStep } from './format.js';

/**
 * @typedef {object} Line
 * @property {number[]} x In increasing order.
 * @property {number[]} y NaN leaves a gap.
 * @property {string} colour
 * @property {string} [name] A line without one is background: thin, and in neither the key nor the tip.
 * @property {boolean} [dashed]
 * @property {boolean} [dots]
 * @property {number} [ring] The index of a point to mark.
 */

/**
 * @typedef {object} Drawing
 * @property {Line[]} lines
 * @property {string} xTitle
 * @property {(y: number) => string} yText For the tip.
 * @property {boolean} [overTime] x is in seconds.
 * @property {boolean} [exponents] y is a decimal logarithm.
 * @property {boolean} [counts] y is a whole number, and its axis starts at 0.
 * @property {number} [cursor] An x to mark.
 */

/** @typedef {{low: number, high: number, step: number}} Axis */

export const RUN_COLOURS = ['#1667c1', '#e8710a'];
export const LINE_COLOURS = ['#1667c1', '#1a9c6b', '#8a4fc7', '#c99a06', '#d6456b', '#12a0b8', '#7a8a1e', '#8c5a3c'];

const MARGIN = { top: 10, right: 16, bottom: 38 };
const HOUR = 3600;
const TIME_STEPS = [1 / 60, 1 / 12, 1 / 4, 1 / 2, 1, 2, 3, 6, 12, 24].map((hours) => hours * HOUR);

/** @type {(lines: Line[], key: 'x' | 'y') => [number, number]} */
function extentOf(lines, key) {
  let [low, high] = [Infinity, -Infinity];
  for (const line of lines) {
    for (const value of line[key]) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : [0, 1];
}

/** @type {(drawing: Drawing, width: number) => Axis} */
function horizontalAxis({ lines, overTime }, width) {
  const [low, last] = extentOf(lines, 'x');
  const high = last > low ? last : low + (overTime ? HOUR : 1);
  const least = (high - low) / Math.max(1, width / 60);
  if (!overTime) return { low, high, step: Math.max(1, roundStep(least)) };
  return { low, high, step: TIME_STEPS.find((step) => step >= least) ?? 24 * HOUR * roundStep(least / 24 / HOUR) };
}

/** @type {(drawing: Drawing, height: number) => Axis} */
function verticalAxis({ lines, exponents, counts }, height) {
  const [least, most] = extentOf(lines, 'y');
  const padding = most > least ? 0 : Math.abs(most) / 100 || 1;
  const [low, high] = [counts ? 0 : least - padding, most + padding];
  const step = Math.max(exponents || counts ? 1 : 0, roundStep((high - low) / Math.max(1, height / 30)));
  return { low: step * Math.floor(low / step), high: step * Math.ceil(high / step), step };
}

/** @param {Axis} axis */
function ticksOf({ low, high, step }) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** @param {number} exponent */
const powerText = (exponent) => `10${String(exponent).replace(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻')}`;

export class Chart {
  #canvas = make('canvas');
  #tip = make('div', [], 'tip');
  #keys = make('div', [], 'keys');
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {(pixel: number) => number} */
  #xAt = () => 0;

  /**
   * @param {HTMLElement} holder
   * @param {(x: number) => void} [onClick]
   */
  constructor(holder, onClick) {
    this.#tip.hidden = true;
    holder.append(make('div', [this.#canvas, this.#tip], 'plot'), this.#keys);
    this.#canvas.addEventListener('pointermove', (event) => this.#describe(event.offsetX, event.offsetY));
    this.#canvas.addEventListener('pointerleave', () => showTip(this.#tip, ''));
    this.#canvas.addEventListener('click', (event) => onClick?.(this.#xAt(event.offsetX)));
    new ResizeObserver(() => this.#paint()).observe(this.#canvas);
  }

  /** @param {Drawing} drawing */
  draw(drawing) {
    this.#drawing = drawing;
    const keys = drawing.lines.flatMap(({ name, colour, dashed }) => {
      const sample = make('i');
      sample.style.borderTop = `2px ${dashed ? 'dashed' : 'solid'} ${colour}`;
      return name ? [make('span', [sample, name])] : [];
    });
    this.#keys.replaceChildren(...keys);
    this.#paint();
  }

  /** @type {(pixelX: number, pixelY: number) => void} */
  #describe(pixelX, pixelY) {
    const drawing = this.#drawing;
    if (!drawing) return;
    const wanted = this.#xAt(pixelX);
    const rows = drawing.lines.flatMap(({ name, x, y }) => {
      const at = x.reduce((best, one, i) => (Math.abs(one - wanted) < Math.abs(x[best] - wanted) ? i : best), 0);
      return name && Number.isFinite(y[at])
        ? [`${name} at ${drawing.overTime ? clockText(x[at]) : x[at]}: ${drawing.yText(y[at])}`]
        : [];
    });
    showTip(this.#tip, rows.join('\n'), pixelX, pixelY);
  }

  #paint() {
    const drawing = this.#drawing;
    if (!drawing) return;
    const context = freshContext(this.#canvas);
    context.font = `11px ${getComputedStyle(this.#canvas).fontFamily}`;
    const right = this.#canvas.clientWidth - MARGIN.right;
    const bottom = this.#canvas.clientHeight - MARGIN.bottom;
    const yAxis = verticalAxis(drawing, bottom - MARGIN.top);
    /** @param {number} y */
    const yLabel = (y) => (drawing.exponents ? powerText(y) : roughText(y, 9));
    const left = 10 + Math.max(...ticksOf(yAxis).map((y) => context.measureText(yLabel(y)).width));
    const xAxis = horizontalAxis(drawing, right - left);
    /** @param {number} x */
    const across = (x) => left + ((x - xAxis.low) / (xAxis.high - xAxis.low)) * (right - left);
    /** @param {number} y */
    const down = (y) => bottom - ((y - yAxis.low) / (yAxis.high - yAxis.low)) * (bottom - MARGIN.top);
    this.#xAt = (pixel) => xAxis.low + ((pixel - left) / (right - left)) * (xAxis.high - xAxis.low);

    context.fillStyle = '#e8ecf1';
    for (const y of ticksOf(yAxis)) context.fillRect(left, Math.round(down(y)), right - left, 1);
    context.fillStyle = '#5d6b7a';
    context.textAlign = 'right';
    for (const y of ticksOf(yAxis)) context.fillText(yLabel(y), left - 7, down(y) + 4);
    context.textAlign = 'center';
    for (const x of ticksOf(xAxis)) context.fillText(drawing.overTime ? clockText(x) : String(x), across(x), bottom + 16);
    context.fillText(drawing.xTitle, (left + right) / 2, bottom + 31);
    context.fillStyle = '#9aa7b5';
    if (drawing.cursor !== undefined) context.fillRect(Math.round(across(drawing.cursor)), MARGIN.top, 1, bottom - MARGIN.top);
    for (const line of drawing.lines) strokeLine(context, line, across, down);
  }
}

/** @type {(context: CanvasRenderingContext2D, line: Line, across: (x: number) => number, down: (y: number) => number) => void} */
function strokeLine(context, { x, y, colour, name, dashed, dots, ring }, across, down) {
  const path = new Path2D();
  const marks = new Path2D();
  x.forEach((one, i) => {
    if (!Number.isFinite(y[i])) return;
    const [px, py] = [across(one), down(y[i])];
    const joined = Number.isFinite(y[i - 1]);
    if (joined) path.lineTo(px, py);
    else path.moveTo(px, py);
    if (!dots && (joined || Number.isFinite(y[i + 1]))) return;
    marks.moveTo(px, py);
    marks.arc(px, py, dashed || !name ? 2 : 3.5, 0, 2 * Math.PI);
  });
  if (ring !== undefined) {
    path.moveTo(across(x[ring]) + 6, down(y[ring]));
    path.arc(across(x[ring]), down(y[ring]), 6, 0, 2 * Math.PI);
  }
  context.strokeStyle = context.fillStyle = colour;
  context.lineWidth = name ? 2 : dashed ? 1.6 : 1;
  context.setLineDash(dashed ? [3, 6] : []);
  context.stroke(path);
  context.fill(marks);
}
