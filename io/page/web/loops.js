// The loops of the cycle basis: their list, and their drawing on the map.
import { data } from './data.js';
import { button, fillTable, part, typed } from './dom.js';
import { countedText, countText } from './format.js';
import { ARROW } from './pen.js';
import { hasMap, middleOf, routes } from './shapes.js';

/** @typedef {import('./pen.js').Pen} Pen */

const LOOP_COLOURS = ['#1667c1', '#1a9c6b', '#e8710a', '#8a4fc7', '#d6456b', '#12a0b8', '#a08a00'];

/** @param {number} arc */
const linkOfArc = (arc) => (arc < 0 ? -1 - arc : arc);

/**
 * The points round a loop.
 * @type {(arcs: number[]) => [number, number][]}
 */
const outlineOf = (arcs) => arcs.flatMap((arc) => {
  const route = routes[linkOfArc(arc)];
  const points = Array.from({ length: route.length / 2 }, (_, i) => /** @type {[number, number]} */ ([route[2 * i], route[2 * i + 1]]));
  return arc < 0 ? points.reverse() : points;
});

/**
 * The centre of an outline's area, and that area, which is positive if the outline runs clockwise.
 * @param {[number, number][]} points
 */
function centreOf(points) {
  const [x0, y0] = points[0];
  let [area, x, y] = [0, 0, 0];
  for (let i = 2; i < points.length; i++) {
    const [[x1, y1], [x2, y2]] = [points[i - 1], points[i]];
    const triangle = ((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) / 2;
    [area, x, y] = [area + triangle, x + triangle * (x0 + x1 + x2), y + triangle * (y0 + y1 + y2)];
  }
  return { x: x / 3 / area, y: y / 3 / area, area };
}

/**
 * A loop's number, in an arrow that shows which way it runs.
 * @type {(pen: Pen, number: number, centre: {x: number, y: number, area: number}, colour: string) => void}
 */
function paintNumber(pen, number, { x, y, area }, colour) {
  const [radius, leastArea] = [14, 900];
  if (Math.abs(area) * pen.scale ** 2 < leastArea) return;
  pen.stamp({ x, y, angle: 0 }, 1, () => {
    const { context } = pen;
    Object.assign(context, { fillStyle: colour, textAlign: 'center', textBaseline: 'middle' });
    context.fillText(String(number), 0, 1);
    context.scale(Math.sign(area), 1);
    const circle = new Path2D();
    circle.arc(0, 0, radius, -Math.PI / 5, 1.5 * Math.PI);
    pen.stroke(circle, colour, 1.5);
    context.transform(0.8, 0, 0, 0.8, 0, -radius);
    pen.fill(ARROW, colour);
  });
}

/** @type {(pen: Pen, arcs: number[], colour: string, width: number) => void} */
function paintBand(pen, arcs, colour, width) {
  const band = new Path2D();
  for (const arc of arcs) pen.trace(band, routes[linkOfArc(arc)]);
  pen.stroke(band, colour, width);
}

/**
 * A closed loop is a tinted area, and a path between sources a band. The chosen one has a band with arrows.
 * @type {(pen: Pen, chosen: number) => void}
 */
export function paintLoops(pen, chosen) {
  if (!data.loops) return;
  const { links, joinsSources } = data.loops;
  const width = Math.min(14, 5 + pen.room / 8);
  links.forEach((arcs, loop) => {
    const colour = LOOP_COLOURS[loop % LOOP_COLOURS.length];
    if (joinsSources[loop]) {
      paintBand(pen, arcs, `${colour}30`, width);
      return;
    }
    const [points, area] = [outlineOf(arcs), new Path2D()];
    for (const [x, y] of points) area.lineTo(pen.across(x), pen.down(y));
    pen.fill(area, `${colour}22`);
    paintNumber(pen, loop + 1, centreOf(points), colour);
  });
  if (chosen < 0) return;
  paintBand(pen, links[chosen], '#ffd43b', width + 2);
  for (const arc of links[chosen]) {
    const { x, y, angle } = middleOf({ kind: 'link', index: linkOfArc(arc) });
    pen.stamp({ x, y, angle: arc < 0 ? angle + Math.PI : angle }, Math.min(2.6, pen.room / 12), () => pen.fill(ARROW, '#e0a800'));
  }
}

/** @type {(update: import('./panels.js').Update, visit: (item: import('./data.js').Item) => void) => (state: import('./panels.js').State) => void} */
export function loopsPanel(update, visit) {
  const mostListed = 500;
  const { loops } = data;
  const toggle = typed('show-loops', HTMLInputElement);
  if (!loops || loops.links.length === 0) return () => {};
  part('loops-card').hidden = false;
  part('loops-choice').hidden = !hasMap;
  const cut = loops.links.length > mostListed ? `, of which the first ${countText(mostListed)} are listed` : '';
  part('loops-title').textContent = `The ${loops.basis} basis: ${countedText(loops.links.length, 'loop')}${cut}`;
  fillTable('loops', ['Loop', 'Links in order, with − against their direction'], loops.links.slice(0, mostListed).map((arcs, loop) => ({
    cells: [
      button(`${loop + 1}${loops.joinsSources[loop] ? ', between sources' : ''}`, () => {
        update({ showsLoops: true, loop });
        visit({ kind: 'link', index: linkOfArc(arcs[0]) });
      }),
      arcs.map((arc) => (arc < 0 ? '−' : '') + data.links.id[linkOfArc(arc)]).join(' '),
    ],
  })));
  toggle.addEventListener('change', () => update({ showsLoops: toggle.checked, loop: -1 }));
  return ({ showsLoops }) => (toggle.checked = showsLoops);
}
