// The search box and the time slider.
import { data, listOf, nameOf } from './data.js';
import { button, make, part, typed } from './dom.js';
import { clockText, dayText } from './format.js';

/** @typedef {import('./data.js').Item} Item */

/**
 * The elements whose ID is the text, then those whose ID starts with it, then those whose ID holds it.
 * @type {(text: string, most: number) => Item[]}
 */
function matchesFor(text, most) {
  const wanted = text.toLowerCase();
  /** @type {Item[][]} */
  const ranks = [[], [], [], []];
  for (const kind of /** @type {const} */ (['node', 'link'])) {
    listOf(kind).id.forEach((id, index) => {
      const folded = id.toLowerCase();
      const rank = [id === text, folded === wanted, folded.startsWith(wanted), folded.includes(wanted)].indexOf(true);
      if (rank >= 0 && ranks[rank].length < most) ranks[rank].push({ kind, index });
    });
  }
  return ranks.flat().slice(0, most);
}

/** @param {(item: Item) => void} onChoice */
export function setUpSearch(onChoice) {
  const mostShown = 8;
  const [search, list] = [typed('search', HTMLInputElement), part('matches')];
  /** @param {Item} item */
  const choose = (item) => {
    list.hidden = true;
    onChoice(item);
  };
  const offer = () => {
    const text = search.value.trim();
    const entries = matchesFor(text, mostShown).map((item) => make('li', [button(nameOf(item), () => choose(item), '')]));
    list.replaceChildren(...(entries.length > 0 ? entries : [make('li', ['No such ID'], 'quiet')]));
    list.hidden = text === '';
  };
  search.addEventListener('input', offer);
  search.addEventListener('keydown', ({ key }) => {
    if (key !== 'Enter') return;
    offer();
    if (!list.hidden) list.querySelector('button')?.click();
  });
  document.addEventListener('pointerdown', ({ target }) => {
    if (target instanceof Node && !part('finder').contains(target)) list.hidden = true;
  });
}

/**
 * Returns the function that moves the slider to a frame.
 * @type {(onFrame: (frame: number) => void) => (frame: number) => void}
 */
export function setUpTimeline(onFrame) {
  const [slider, play] = [typed('time', HTMLInputElement), part('play')];
  const frameMilliseconds = Math.max(40, Math.min(300, 10000 / data.times.length));
  let timer = 0;
  slider.max = String(data.times.length - 1);
  slider.addEventListener('input', () => onFrame(slider.valueAsNumber));
  play.addEventListener('click', () => {
    clearInterval(timer);
    timer = timer ? 0 : window.setInterval(() => onFrame((slider.valueAsNumber + 1) % data.times.length), frameMilliseconds);
    play.textContent = timer ? 'Pause' : 'Play';
  });
  part('timeline').hidden = data.times.length < 2;
  return (frame) => {
    slider.valueAsNumber = frame;
    slider.ariaValueText = part('clock').textContent = clockText(data.times[frame]);
    if (data.startClock !== null) part('time-of-day').textContent = dayText(data.startClock + data.times[frame]);
  };
}
