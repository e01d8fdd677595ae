// Writes NAME.expected, EPANET's answer, beside each NAME.inp under cases/, or beside those that are named:
//
//     node tests/validation/regenerate.mjs [--epanet 'COMMAND'] [NAME.inp ...]
//
// COMMAND is called as runepanet is. An .expected file holds EPANET's report without its banner and dates, a line
// "#### binary file", and then all of that file in order, as lines of "TYPE NAME: VALUES".
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const HERE = path.dirname(fileURLToPath(import.meta.url));
const BANNER_LINES = 8;
const NODE_SERIES = ['demand', 'head', 'pressure', 'node quality'];
const LINK_SERIES = ['flow', 'velocity', 'head loss', 'link quality', 'status', 'setting', 'reaction', 'friction'];

/** @param {string} report */
function reportText(report) {
  const lines = report.split('\n').slice(BANNER_LINES);
  return lines.map((line) => line.replace(/^( *(Analysis begun|Analysis ended|Input Data File)).*/, '$1')).join('\n');
}

/** @param {Buffer} bytes */
function binaryText(bytes) {
  let text = '';
  let at = 0;
  /** @type {<T>(type: string, size: number, read: () => T) => (name: string, count?: number) => T[]} */
  const reader = (type, size, read) => (name, count = 1) => {
    const values = [];
    for (; values.length < count; at += size) values.push(read());
    text += `${type} ${name}: ${values.join(' ')}`.trimEnd() + '\n';
    return values;
  };
  const integers = reader('int', 4, () => bytes.readInt32LE(at));
  const reals = reader('real', 4, () => Number(bytes.readFloatLE(at).toPrecision(6)));
  /** @param {number} size */
  const texts = (size) => reader(`text${size}`, size, () => bytes.toString('latin1', at, at + size).split('\0')[0]);

  const [, , nodes, tanks, links, pumps] = integers('counts and options', 15);
  for (let line = 0; line < 3; line++) texts(80)('title');
  reader('skip260', 260, () => '')('input file');
  texts(260)('second report');
  texts(32)('chemical');
  texts(32)('its unit');
  reader('id', 32, () => bytes.toString('latin1', at, bytes.indexOf(0, at)))('nodes and links', nodes + links);
  for (const name of ['from', 'to', 'link type']) integers(name, links);
  integers('tank node', tanks);
  reals('tank area', tanks);
  reals('elevation', nodes);
  for (const name of ['length', 'diameter']) reals(name, links);
  for (let pump = 0; pump < pumps; pump++) {
    integers('pump');
    reals('energy', 6);
  }
  reals('demand charge');
  for (let period = 0; period < bytes.readInt32LE(bytes.length - 12); period++) {
    for (const name of NODE_SERIES) reals(`${name} ${period}`, nodes);
    for (const name of LINK_SERIES) reals(`${name} ${period}`, links);
  }
  for (const name of ['bulk', 'wall', 'tank', 'source']) reals(`${name} rate`);
  integers('periods, warning and end mark', 3);
  return text;
}

/** @param {string} folder @returns {string[]} */
function modelsIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const place = path.join(folder, entry.name);
    return entry.isDirectory() ? modelsIn(place) : [place].filter((name) => name.endsWith('.inp'));
  });
}

const { values, positionals } = parseArgs({ options: { epanet: { type: 'string' } }, allowPositionals: true });
const [program, ...options] = values.epanet?.split(' ') ?? ['node', path.join(HERE, '../../../shared/tools/reference.mjs')];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'loopflow-validation-'));
const [report, binary] = ['case.rpt', 'case.out'].map((name) => path.join(scratch, name));
try {
  for (const model of positionals.length > 0 ? positionals : modelsIn(path.join(HERE, 'cases'))) {
    execFileSync(program, [...options, model, report, binary]);
    const text = `${reportText(fs.readFileSync(report, 'latin1'))}\n#### binary file\n${binaryText(fs.readFileSync(binary))}`;
    fs.writeFileSync(model.replace(/\.inp$/, '.expected'), text, 'latin1');
  }
} finally {
  fs.rmSync(scratch, { recursive: true });
}
