// How several methods converge on the model's first steady state.
import { Chart, LINE_COLOURS } from './chart.js';
import { data } from './data.js';
import { fillTable, part } from './dom.js';
import { countedText, roughText } from './format.js';

/** @param {import('./data.js').Course} course */
function outcomeText({ outcome, exponents }) {
  const trials = countedText(exponents.length - 1, 'trial');
  return { converges: `Converges in ${trials}`, diverges: 'Does not converge', unfinished: `Not done after ${trials}` }[outcome];
}

export function showMethods() {
  const { courses } = data;
  if (courses.length === 0) return;
  part('methods-card').hidden = false;
  part('methods-title').textContent = `Methods on the first steady state: largest imbalance of a loop (${data.lengthUnit})`;
  const lines = courses.map(({ name, exponents, certified }, i) => ({
    name,
    x: [...exponents.keys()],
    y: exponents.map((y) => y ?? NaN),
    colour: LINE_COLOURS[i],
    ring: certified ?? undefined,
    // Where no relaxation is needed, this line lies on the plain method's.
    dashed: name.includes('relaxation'),
  }));
  new Chart(part('methods')).draw({ lines, xTitle: 'Trial', exponents: true, yText: (y) => roughText(10 ** y, 2) });
  fillTable('courses', ['Method', 'Outcome', 'Certified (ring)'], courses.map((course) => ({
    cells: [course.name, outcomeText(course), course.certified === null ? 'No' : `From trial ${course.certified}, by ${course.theorem}`],
  })));
}
