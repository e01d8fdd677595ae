// Builds the page's parts. Text only ever goes in as text, so no ID or title can become markup.

/** @typedef {string | Node} Content */

/** @type {<T extends HTMLElement>(id: string, type: new () => T) => T} */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => typed(id, HTMLElement);

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, contents?: Content[], className?: string) => HTMLElementTagNameMap[K]} */
export function make(tag, contents = [], className = '') {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...contents);
  return made;
}

/** @type {(text: string, action: () => void, className?: string) => HTMLElement} */
export function button(text, action, className = 'plain') {
  const made = make('button', [text], className);
  made.addEventListener('click', action);
  return made;
}

/** @type {(id: string, heads: Content[], rows: {cells: Content[], className?: string}[]) => void} */
export function fillTable(id, heads, rows) {
  /** @type {(tag: 'th' | 'td', cells: Content[], className?: string) => HTMLElement} */
  const row = (tag, cells, className) => make('tr', cells.map((cell) => make(tag, [cell])), className);
  const body = rows.map(({ cells, className }) => row('td', cells, className));
  part(id).replaceChildren(make('thead', [row('th', heads)]), make('tbody', body));
}

/**
 * Gives a canvas one pixel for each of the screen's, and clears it. Drawing is then in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function freshContext(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineCap = context.lineJoin = 'round';
  return context;
}

/**
 * Shows a tip beside the pointer, towards the middle of its frame, or hides it if there is no text.
 * @type {(tip: HTMLElement, text: string, x?: number, y?: number) => void}
 */
export function showTip(tip, text, x = 0, y = 0) {
  const gap = 12;
  tip.hidden = !text;
  tip.textContent = text;
  const frame = tip.parentElement;
  if (!text || !frame) return;
  tip.style.left = `${x > frame.clientWidth / 2 ? x - gap - tip.offsetWidth : x + gap}px`;
  tip.style.top = `${Math.max(0, y > frame.clientHeight / 2 ? y - gap - tip.offsetHeight : y + gap)}px`;
}
