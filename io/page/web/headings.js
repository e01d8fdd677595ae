// What the page of a run and that of a study say about the model and its elements.
import { data, isPipe, PUMP } from './data.js';
import { make, part } from './dom.js';
import { roughText } from './format.js';

/** @type {(subject: string, facts: string[][]) => void} */
export function showHeader(subject, facts) {
  document.title = `${data.file} · loopflow`;
  part('title').textContent = data.title || data.file;
  part('subtitle').textContent = (data.title ? `${data.file} · ` : '') + subject;
  part('facts').append(...facts.map(([name, value]) => make('div', [make('dt', [name]), make('dd', [value])])));
  part('footer').textContent = `Written by loopflow ${data.version}. This page is one file, and works offline.`;
}

/** @param {import('./data.js').Item} item */
export function factsOf({ kind, index }) {
  const { nodes, links, lengthUnit, diameterUnit } = data;
  if (kind === 'node') {
    return `Elevation ${roughText(nodes.elevation[index], 6)} ${lengthUnit}${nodes.x[index] === null ? ', no coordinates' : ''}`;
  }
  const facts = [`From ${nodes.id[links.from[index]]} to ${nodes.id[links.to[index]]}`];
  if (isPipe(index)) facts.push(`length ${roughText(links.length[index], 6)} ${lengthUnit}`);
  if (links.type[index] !== PUMP) facts.push(`diameter ${roughText(links.diameter[index], 6)} ${diameterUnit}`);
  if (links.roughness[index] !== null) facts.push(`roughness ${roughText(links.roughness[index], 6)} ${data.roughnessUnit}`.trim());
  return facts.join(', ');
}
