// Draws time against size, on logarithmic axes, as SVG.

const WIDTH = 720;
const HEIGHT = 420;
const PLOT = { left: 70, right: WIDTH - 100, top: 50, bottom: HEIGHT - 55 };
const ENGINES = /** @type {const} */ ([
  { key: 'epanet', label: 'EPANET', colour: '#d9730d' },
  { key: 'loopflow', label: 'loopflow', colour: '#1667c1' },
]);

/**
 * An axis over whole decades.
 * @param {number[]} values
 * @param {number} start Where the least decade lies, in pixels.
 * @param {number} end
 */
function logarithmicAxis(values, start, end) {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.max(low + 1, Math.ceil(Math.log10(Math.max(...values))));
  return {
    ticks: Array.from({ length: high - low + 1 }, (_, i) => Number(`1e${low + i}`)),
    /** @param {number} value */
    place: (value) => Math.round(start + ((Math.log10(value) - low) / (high - low)) * (end - start)),
  };
}

/** @type {(x: number, y: number, anchor: string, content: string, attributes?: string) => string} */
const text = (x, y, anchor, content, attributes = '') =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" ${attributes}>${content}</text>`;

/** @type {(sizes: number[], pairs: import('./rig.mjs').Pair[]) => string} */
export function drawChart(sizes, pairs) {
  const times = pairs.flatMap((pair) => ENGINES.map(({ key }) => pair[key].seconds));
  const x = logarithmicAxis(sizes, PLOT.left, PLOT.right);
  const y = logarithmicAxis(times, PLOT.bottom, PLOT.top);
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(PLOT.left, 28, 'start', 'A generated city, 24 hours, whole process', 'font-size="16" font-weight="bold"'),
    text((PLOT.left + PLOT.right) / 2, HEIGHT - 12, 'middle', 'nodes'),
  ];
  for (const tick of x.ticks) {
    parts.push(`<path d="M${x.place(tick)} ${PLOT.top}V${PLOT.bottom}" stroke="#ddd"/>`);
    parts.push(text(x.place(tick), PLOT.bottom + 20, 'middle', tick.toLocaleString('en-US')));
  }
  for (const tick of y.ticks) {
    parts.push(`<path d="M${PLOT.left} ${y.place(tick)}H${PLOT.right}" stroke="#ddd"/>`);
    parts.push(text(PLOT.left - 8, y.place(tick) + 4, 'end', tick < 1 ? `${1000 * tick} ms` : `${tick} s`));
  }
  for (const { key, label, colour } of ENGINES) {
    const points = pairs.map((pair, i) => [x.place(sizes[i]), y.place(pair[key].seconds)]);
    const [lastX, lastY] = points[points.length - 1];
    parts.push(`<polyline points="${points.join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>`);
    parts.push(...points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3.5" fill="${colour}"/>`));
    parts.push(text(lastX + 10, lastY + 4, 'start', label, `fill="${colour}" font-weight="bold"`));
  }
  const frame = `viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" fill="#333"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame}>\n${parts.join('\n')}\n</svg>\n`;
}
