// Draws in the map's coordinates on a canvas that shows part of it.
import { freshContext } from './dom.js';

/** @typedef {{x: number, y: number, scale: number}} View The point in the canvas's middle, and the pixels to a unit. */

export const BACKGROUND_COLOUR = '#fafbfd';
export const ARROW = new Path2D('M-4.5 -5L5.5 0L-4.5 5Z');

export class Pen {
  #view;
  #width;
  #height;
  /** @type {{x: number, y: number, width: number}[]} */
  #labels = [];

  /**
   * Clears the canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   * @param {number} linkLength A usual one.
   */
  constructor(canvas, view, linkLength) {
    this.context = freshContext(canvas);
    this.scale = view.scale;
    /** How many pixels a usual link spans. */
    this.room = linkLength * view.scale;
    this.#view = view;
    this.#width = canvas.clientWidth;
    this.#height = canvas.clientHeight;
    this.context.font = `11px ${getComputedStyle(canvas).fontFamily}`;
  }

  /** @param {number} x */
  across(x) {
    return (x - this.#view.x) * this.scale + this.#width / 2;
  }

  /** @param {number} y */
  down(y) {
    return (y - this.#view.y) * this.scale + this.#height / 2;
  }

  /** @type {(x: number, y: number) => boolean} */
  shows(x, y) {
    const [across, down] = [this.across(x), this.down(y)];
    return across > 0 && across < this.#width && down > 0 && down < this.#height;
  }

  /** @type {(path: Path2D, route: number[]) => void} */
  trace(path, route) {
    for (let i = 2; i < route.length; i += 2) {
      const [x1, x2] = [this.across(route[i - 2]), this.across(route[i])];
      const [y1, y2] = [this.down(route[i - 1]), this.down(route[i + 1])];
      if (Math.max(x1, x2, 0) === 0 || Math.max(y1, y2, 0) === 0) continue;
      if (Math.min(x1, x2) > this.#width || Math.min(y1, y2) > this.#height) continue;
      path.moveTo(x1, y1);
      path.lineTo(x2, y2);
    }
  }

  /**
   * Adds a circle, whose radius is in pixels.
   * @type {(path: Path2D, x: number, y: number, radius: number) => void}
   */
  dot(path, x, y, radius) {
    if (!this.shows(x, y)) return;
    path.moveTo(this.across(x) + radius, this.down(y));
    path.arc(this.across(x), this.down(y), radius, 0, 2 * Math.PI);
  }

  /** @type {(path: Path2D, colour: string, width: number) => void} */
  stroke(path, colour, width) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width });
    this.context.stroke(path);
  }

  /** @type {(path: Path2D, colour: string) => void} */
  fill(path, colour) {
    this.context.fillStyle = colour;
    this.context.fill(path);
  }

  /**
   * Draws about a place on the map, turned and scaled.
   * @type {(place: {x: number, y: number, angle: number}, size: number, draw: () => void) => void}
   */
  stamp({ x, y, angle }, size, draw) {
    if (!this.shows(x, y)) return;
    this.context.save();
    this.context.translate(this.across(x), this.down(y));
    this.context.rotate(angle);
    this.context.scale(size, size);
    draw();
    this.context.restore();
  }

  /**
   * Writes beside a place, unless that would cover an earlier label.
   * @type {(text: string, place: {x: number, y: number}) => void}
   */
  label(text, place) {
    const [offset, lineHeight] = [9, 13];
    if (!this.shows(place.x, place.y)) return;
    const [x, y] = [this.across(place.x) + offset, this.down(place.y) + offset + lineHeight / 2];
    const width = this.context.measureText(text).width + offset / 2;
    if (this.#labels.some((one) => Math.abs(one.y - y) < lineHeight && x < one.x + one.width && one.x < x + width)) return;
    this.#labels.push({ x, y, width });
    Object.assign(this.context, { fillStyle: '#465463', strokeStyle: BACKGROUND_COLOUR, lineWidth: 3 });
    this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  }
}
