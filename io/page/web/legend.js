// A row under the map that chooses a layer, and shows and edits the breaks between its colours.
import { button, make } from './dom.js';
import { roughText } from './format.js';
import { classOf, coloursFrom, tidyBreaks } from './scales.js';

/** @typedef {import('./layers.js').Layer} Layer */

/**
 * @typedef {object} Colouring
 * @property {Layer} layer
 * @property {Float64Array} values
 * @property {string[]} colours
 * @property {(value: number) => number} shade A place in `colours`, or -1 for none.
 */

/** @type {(colour: string, text: string, className?: string) => HTMLElement} */
function swatch(colour, text, className = '') {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const made = make('span', [text], `swatch ${className}`);
  made.style.background = colour;
  made.style.color = 0.3 * red + 0.59 * green + 0.11 * blue > 140 ? '#000' : '#fff';
  return made;
}

export class Legend {
  #choice = make('select');
  #scale = make('div', [], 'scale');
  #extent = make('span', [], 'extent quiet');
  /** @type {Map<Layer, number[]>} */
  #breaks = new Map();
  #layers;
  #onChange;

  /**
   * @param {HTMLElement} holder
   * @param {{label: string, layers: Layer[], none?: string}} offer `none` names the choice of no layer, if there is one.
   * @param {(chosen?: Layer) => void} onChange It is given the layer if the reader has just chosen one.
   */
  constructor(holder, { label, layers, none }, onChange) {
    this.#layers = layers;
    this.#onChange = onChange;
    this.#choice.append(...layers.map(({ title, key }) => new Option(title, key)), ...(none ? [new Option(none, '')] : []));
    this.#choice.addEventListener('change', () => {
      this.#drawScale();
      onChange(this.layer);
    });
    holder.append(make('label', [make('span', [label]), this.#choice]), this.#scale, this.#extent);
    this.#drawScale();
  }

  /** @returns {Layer | undefined} */
  get layer() {
    return this.#layers[this.#choice.selectedIndex];
  }

  /** @param {string} key */
  choose(key) {
    this.#choice.value = key;
    this.#drawScale();
  }

  /**
   * Colours the chosen layer, and tells how far its values go, since the scale's ends are open.
   * @type {(valuesOf: (layer: Layer) => Float64Array) => Colouring | undefined}
   */
  colouring(valuesOf) {
    const { layer } = this;
    this.#extent.textContent = '';
    if (!layer) return undefined;
    const [values, breaks] = [valuesOf(layer), this.#breaksOf(layer)];
    let [low, high] = [Infinity, -Infinity];
    values.forEach((value, i) => {
      if (Number.isNaN(value) || layer.covers?.(i) === false) return;
      [low, high] = [Math.min(low, value), Math.max(high, value)];
    });
    if (!layer.names && low <= high) this.#extent.textContent = `${roughText(low, 4)} to ${roughText(high, 4)}`;
    /** @param {number} value */
    const shade = (value) => (Number.isNaN(value) || (layer.blankAtZero && value <= 0) ? -1 : classOf(breaks, value));
    return { layer, values, colours: coloursFrom(layer.palette, breaks.length + 1), shade };
  }

  /** @param {Layer} layer */
  #breaksOf(layer) {
    const breaks = this.#breaks.get(layer) ?? layer.breaks();
    this.#breaks.set(layer, breaks);
    return breaks;
  }

  /** @type {(layer: Layer, breaks: number[]) => void} */
  #setBreaks(layer, breaks) {
    const focused = [...this.#scale.children].indexOf(/** @type {Element} */ (document.activeElement));
    if (breaks.length > 0) this.#breaks.set(layer, breaks);
    this.#drawScale();
    /** @type {HTMLElement | undefined} */ (this.#scale.children[focused])?.focus();
    this.#onChange();
  }

  /** @type {(layer: Layer, position: number) => HTMLElement} */
  #breakField(layer, position) {
    const breaks = this.#breaksOf(layer);
    const field = Object.assign(make('input'), { type: 'number', step: 'any', value: String(breaks[position]) });
    field.ariaLabel = `Break ${position + 1} of ${layer.title}`;
    field.title = 'Type another break, or none to remove it';
    // The scale is drawn anew once the focus has moved on, so that it stays where the reader put it.
    field.addEventListener('change', () => setTimeout(() => {
      const typed = field.validity.badInput ? breaks[position] : field.valueAsNumber;
      this.#setBreaks(layer, tidyBreaks(breaks.with(position, typed).filter(Number.isFinite)));
    }));
    return field;
  }

  #drawScale() {
    const { layer } = this;
    this.#scale.replaceChildren();
    if (!layer) return;
    if (layer.names) {
      this.#scale.append(...layer.names.map((name, i) => swatch(layer.palette[i], name)));
      return;
    }
    const breaks = this.#breaksOf(layer);
    const colours = coloursFrom(layer.palette, breaks.length + 1);
    this.#scale.append(swatch(colours[0], `< ${breaks[0]}`, 'low-end'));
    breaks.forEach((value, i) => {
      const isLast = i === breaks.length - 1;
      this.#scale.append(this.#breakField(layer, i), isLast ? swatch(colours[i + 1], `≥ ${value}`, 'high-end') : swatch(colours[i + 1], ''));
    });
    if (String(breaks) !== String(layer.breaks())) this.#scale.append(button('Reset', () => this.#setBreaks(layer, layer.breaks())));
  }
}
