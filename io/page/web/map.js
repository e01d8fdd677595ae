// The network's map, with pan and zoom.
import { nameOf } from './data.js';
import { part, showTip, typed } from './dom.js';
import { roughText, valueText } from './format.js';
import { MapPainter } from './painter.js';
import { itemNear, middleOf, nodeBounds, usualLinkLength } from './shapes.js';

/** @typedef {import('./data.js').Item} Item */
/** @typedef {import('./layers.js').Layer} Layer */

const REACH_PIXELS = 7;

export class NetworkMap {
  #canvas = typed('map', HTMLCanvasElement);
  #linkLength = usualLinkLength();
  #view = { x: 0, y: 0, scale: 1 };
  #fitScale = 1;
  #moved = false;
  #paintIsDue = false;
  /** @type {import('./painter.js').Scene | undefined} */
  #scene;

  /** @param {(item: Item) => void} onSelect */
  constructor(onSelect) {
    const zoomStep = 1.6;
    part('zoom-in').addEventListener('click', () => this.#zoom(zoomStep));
    part('zoom-out').addEventListener('click', () => this.#zoom(1 / zoomStep));
    part('zoom-fit').addEventListener('click', () => this.#fit());
    this.#followPointer(onSelect);
    this.#fit();
    new ResizeObserver(() => (this.#moved ? this.#repaint() : this.#fit())).observe(this.#canvas);
  }

  /** @type {(layer: Layer, frame: number, selected: Item) => void} */
  show(layer, frame, selected) {
    const [low, high] = this.#scene?.layer === layer ? [this.#scene.low, this.#scene.high] : layer.range();
    this.#scene = { layer, low, high, values: layer.values(frame), frame, selected };
    const share = 100 / layer.colours.length;
    const stops = layer.colours.map((colour, i) => `${colour} ${i * share}% ${(i + 1) * share}%`);
    part('legend-title').textContent = layer.title;
    part('legend-colours').style.background = `linear-gradient(to right, ${stops.join()})`;
    [low, layer.worst === 'high' ? Math.sqrt(low * high) : (low + high) / 2, high].forEach((value, i) => {
      part('legend-values').children[i].textContent = roughText(value, 6);
    });
    this.#repaint();
  }

  /**
   * Brings an element into view, close enough to tell it from its neighbours.
   * @param {Item} item
   */
  reveal(item) {
    const clearLinkPixels = 14;
    const { x, y } = middleOf(item);
    const scale = Math.max(this.#view.scale, clearLinkPixels / this.#linkLength);
    if (Number.isNaN(x) || scale <= this.#fitScale) return;
    this.#moveTo({ x, y, scale });
  }

  /** @param {import('./painter.js').View} view */
  #moveTo(view) {
    this.#view = view;
    this.#moved = true;
    this.#repaint();
  }

  #fit() {
    const margin = 64;
    const { left, right, top, bottom } = nodeBounds();
    const { clientWidth, clientHeight } = this.#canvas;
    this.#fitScale = Math.min((clientWidth - margin) / (right - left), (clientHeight - margin) / (bottom - top));
    this.#moveTo({ x: (left + right) / 2, y: (top + bottom) / 2, scale: this.#fitScale });
    this.#moved = false;
  }

  /** @type {(factor: number, about?: {x: number, y: number}) => void} */
  #zoom(factor, about = this.#view) {
    const { x, y, scale } = this.#view;
    const ratio = scale / Math.min(Math.max(scale * factor, this.#fitScale / 8), this.#fitScale * 5000);
    this.#moveTo({ x: about.x + (x - about.x) * ratio, y: about.y + (y - about.y) * ratio, scale: scale / ratio });
  }

  /** @param {MouseEvent} event */
  #spotOf({ offsetX, offsetY }) {
    const { x, y, scale } = this.#view;
    return { x: x + (offsetX - this.#canvas.clientWidth / 2) / scale, y: y + (offsetY - this.#canvas.clientHeight / 2) / scale };
  }

  /** @param {(item: Item) => void} onSelect */
  #followPointer(onSelect) {
    const canvas = this.#canvas;
    /** @type {{spot: {x: number, y: number}, event: PointerEvent, dragged: boolean} | undefined} */
    let grip;
    /** @param {MouseEvent} event */
    const pointedAt = (event) => itemNear(this.#spotOf(event), REACH_PIXELS / this.#view.scale);
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId);
      grip = { spot: this.#spotOf(event), event, dragged: false };
    });
    canvas.addEventListener('pointermove', (event) => {
      this.#describe(grip ? undefined : pointedAt(event), event);
      if (!grip) return;
      grip.dragged ||= Math.hypot(event.x - grip.event.x, event.y - grip.event.y) > REACH_PIXELS / 2;
      const [spot, view] = [this.#spotOf(event), this.#view];
      if (grip.dragged) this.#moveTo({ ...view, x: view.x + grip.spot.x - spot.x, y: view.y + grip.spot.y - spot.y });
    });
    canvas.addEventListener('pointerup', (event) => {
      const item = grip?.dragged ? undefined : pointedAt(event);
      if (item) onSelect(item);
    });
    canvas.addEventListener('lostpointercapture', () => (grip = undefined));
    canvas.addEventListener('pointerleave', () => showTip(part('tip'), ''));
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      this.#zoom(2 ** (-pixels / 300), this.#spotOf(event));
    }, { passive: false });
  }

  /** @type {(item: Item | undefined, event: MouseEvent) => void} */
  #describe(item, event) {
    const scene = this.#scene;
    let text = item ? nameOf(item) : '';
    if (item && item.kind === scene?.layer.quantity.kind) {
      text += `\n${scene.layer.title}: ${valueText(scene.layer.quantity, scene.values[item.index])}`;
    }
    this.#canvas.style.cursor = item ? 'pointer' : '';
    showTip(part('tip'), text, event.offsetX, event.offsetY);
  }

  #repaint() {
    if (this.#paintIsDue) return;
    this.#paintIsDue = true;
    requestAnimationFrame(() => {
      this.#paintIsDue = false;
      if (this.#scene) new MapPainter(this.#canvas, this.#view, this.#linkLength).paint(this.#scene);
    });
  }
}
