// The network's map, with pan and zoom.
import { nameOf } from './data.js';
import { part, showTip, typed } from './dom.js';
import { countedText } from './format.js';
import { paintScene } from './painter.js';
import { Pen } from './pen.js';
import { itemNear, middleOf, nodeBounds, unplacedCount, usualLinkLength } from './shapes.js';

/** @typedef {import('./data.js').Item} Item */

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
    part('unplaced').hidden = unplacedCount === 0;
    part('unplaced').textContent = `The model gives no coordinates for ${countedText(unplacedCount, 'node')}. ` +
      'They are placed between or beside their neighbours, and such junctions are drawn as rings.';
  }

  /** @param {import('./painter.js').Scene} scene */
  show(scene) {
    this.#scene = scene;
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
    if (scale <= this.#fitScale) return;
    this.#moveTo({ x, y, scale });
  }

  /** @param {import('./pen.js').View} view */
  #moveTo(view) {
    this.#view = view;
    this.#moved = true;
    this.#repaint();
  }

  #fit() {
    // The sides leave room for the buttons.
    const [sides, ends] = [120, 56];
    const { left, right, top, bottom } = nodeBounds();
    const { clientWidth, clientHeight } = this.#canvas;
    this.#fitScale = Math.min((clientWidth - sides) / (right - left), (clientHeight - ends) / (bottom - top));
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
    const colouring = item && this.#scene?.[item.kind];
    let text = item ? nameOf(item) : '';
    if (colouring) text += `\n${colouring.layer.title}: ${colouring.layer.text(colouring.values[item.index])}`;
    this.#canvas.style.cursor = item ? 'pointer' : '';
    showTip(part('tip'), text, event.offsetX, event.offsetY);
  }

  #repaint() {
    if (this.#paintIsDue) return;
    this.#paintIsDue = true;
    requestAnimationFrame(() => {
      this.#paintIsDue = false;
      if (this.#scene) paintScene(new Pen(this.#canvas, this.#view, this.#linkLength), this.#scene);
    });
  }
}
