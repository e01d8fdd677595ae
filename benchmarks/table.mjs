#!/usr/bin/env node
// Measures loopflow beside EPANET and prints the published table as Markdown. See docs/benchmarking.md.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.mjs';
import { Rig } from './rig.mjs';

/** @typedef {import('./rig.mjs').Pair} Pair */
/** @typedef {{work: string, target: string, measured: string, met: boolean}} Verdict */
/** @typedef {{pairs: Pair[], verdicts: Verdict[]}} Outcome */

const PRESSURE_DRIVEN = 'BIWS';
const BENCHMARK_SET = ['bwsn2', 'vitens', 'L-TOWN', 'PacificCity', 'NJ1', 'ky17', 'Net6', PRESSURE_DRIVEN];
const SMALLEST_CITY = 1000;
/** A run of a few milliseconds needs many more repeats for a steady median. */
const SMALL_MODEL_REPEATS = 20;

process.on('uncaughtException', (error) => {
  console.error(`table.mjs: ${error.message}`);
  process.exitCode = 2;
});

const { values: options } = parseArgs({
  options: {
    'epanet-library': { type: 'string' },
    'epanet-program': { type: 'string' },
    models: { type: 'string' },
    build: { type: 'string', default: fileURLToPath(new URL('../build', import.meta.url)) },
    rows: { type: 'string' },
    only: { type: 'string', default: BENCHMARK_SET.join(',') },
    repeats: { type: 'string', default: '5' },
    largest: { type: 'string', default: '1000000' },
    chart: { type: 'string' },
    help: { type: 'boolean' },
  },
});
const repeats = Number(options.repeats);
const largest = Number(options.largest);
const modelNames = options.only.split(',');

/** @param {Pair} pair */
const speedUp = (pair) => pair.epanet.seconds / pair.loopflow.seconds;

/** @param {number[]} values */
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** @param {number} nodes */
const nodeCount = (nodes) => nodes.toLocaleString('en-US');

/** @type {(work: string, ratio: number, least: number) => Verdict} */
const atLeast = (work, ratio, least) => ({
  work,
  target: `at least ${least}×`,
  measured: `${ratio.toFixed(2)}×`,
  met: ratio >= least,
});

/** @type {(work: string, ratio: number, most: number) => Verdict} */
const atMost = (work, ratio, most) => ({ ...atLeast(work, ratio, most), target: `at most ${most}×`, met: ratio <= most });

/** @type {(work: string, pairs: Pair[], least: number) => Verdict} */
const onAverage = (work, pairs, least) => atLeast(`${work}, geometric mean`, geometricMean(pairs.map(speedUp)), least);

/** @type {(work: string, pairs: Pair[], least: number) => Verdict[]} */
const forEach = (work, pairs, least) => {
  const [worst] = [...pairs].sort((a, b) => speedUp(a) - speedUp(b));
  return worst ? [atLeast(`${work} (${worst.name})`, speedUp(worst), least)] : [];
};

/** 1,000, 3,000, 10,000 and so on, with the largest size and a tenth of it. */
function citySizes() {
  const sizes = new Set([Math.round(largest / 10), largest]);
  for (let size = SMALLEST_CITY; size < largest; size *= 10) sizes.add(size).add(Math.min(3 * size, largest));
  return [...sizes].sort((a, b) => a - b);
}

/** @type {Record<string, {title: string, sides?: string[], measure: (rig: Rig) => Outcome}>} */
const ROWS = {
  hydraulics: {
    title: 'Hydraulics through the toolkit',
    measure(rig) {
      const pairs = modelNames.map((name) => rig.toolkit('hydraulics', name, repeats));
      const demandDriven = pairs.filter((pair) => pair.name !== PRESSURE_DRIVEN);
      const pressureDriven = pairs.filter((pair) => pair.name === PRESSURE_DRIVEN);
      const verdicts = [
        onAverage('Hydraulics', pairs, 5),
        ...forEach('Hydraulics, the worst demand-driven model', demandDriven, 3),
        ...forEach('Hydraulics, pressure-driven', pressureDriven, 2),
      ];
      return { pairs, verdicts };
    },
  },
  process: {
    title: 'The whole process',
    measure(rig) {
      const pairs = modelNames.map((name) => rig.process(name, repeats));
      return { pairs, verdicts: [onAverage('Whole process', pairs, 4), ...forEach('Whole process, the worst', pairs, 2)] };
    },
  },
  read: {
    title: 'Reading an .inp',
    measure(rig) {
      const pairs = modelNames.map((name) => rig.toolkit('read', name, repeats));
      return { pairs, verdicts: [onAverage('Reading', pairs, 4)] };
    },
  },
  variants: {
    title: '1,000 steady states, 10 diameters changed before each',
    measure(rig) {
      const pair = rig.toolkit('variants', 'exnet-3', repeats);
      return { pairs: [pair], verdicts: [atLeast('1,000 steady states', speedUp(pair), 5)] };
    },
  },
  batch: {
    title: 'The same steady states as one batch, on one thread',
    measure(rig) {
      const pairs = [false, true].map((isCommand) => rig.batch('exnet-3', { count: 1000, threads: 1, isCommand }, repeats));
      return { pairs, verdicts: forEach('A batch', pairs, 20) };
    },
  },
  threads: {
    title: 'A batch on two threads',
    sides: ['One thread', 'Two threads'],
    measure(rig) {
      const pairs = [1000, 20000].flatMap((count) => [false, true].map((isCommand) => rig.batch('exnet-3', { count, threads: 2, isCommand }, repeats)));
      return { pairs, verdicts: pairs.map((pair) => atLeast(`Two threads (${pair.name})`, speedUp(pair), 1.7)) };
    },
  },
  million: {
    title: 'The largest generated city, whole process',
    measure(rig) {
      const pair = rig.city(largest, repeats);
      const verdicts = [
        atLeast(`${nodeCount(largest)} nodes`, speedUp(pair), 10),
        atMost(`${nodeCount(largest)} nodes, memory to EPANET's`, pair.loopflow.peakBytes / pair.epanet.peakBytes, 1),
      ];
      return { pairs: [pair], verdicts };
    },
  },
  scaling: {
    title: 'Generated cities, whole process',
    measure(rig) {
      const sizes = citySizes();
      const pairs = sizes.map((size) => rig.city(size, repeats));
      if (options.chart) fs.writeFileSync(options.chart, drawChart(sizes, pairs));
      const tenth = Math.round(largest / 10);
      const [small, large] = [tenth, largest].map((size) => rig.city(size, repeats).loopflow);
      const growth = `From ${nodeCount(tenth)} to ${nodeCount(largest)} nodes`;
      const verdicts = [
        atMost(`${growth}, time`, large.seconds / small.seconds, 20),
        atMost(`${growth}, memory`, large.peakBytes / small.peakBytes, 11),
      ];
      return { pairs, verdicts };
    },
  },
  small: {
    title: 'A small model, whole process',
    measure(rig) {
      const pair = rig.process('Net3', SMALL_MODEL_REPEATS * repeats);
      return { pairs: [pair], verdicts: [atLeast('A small model', speedUp(pair), 1)] };
    },
  },
};

const USAGE = `usage: table.mjs --epanet-library libepanet2.so --epanet-program runepanet --models FOLDER
  --rows LIST     some of ${Object.keys(ROWS).join(',')}
  --only LIST     other models in place of ${BENCHMARK_SET.join(',')}
  --repeats N     runs of each engine (5)
  --largest N     nodes in the largest generated city (1000000)
  --chart FILE    where the row "scaling" draws time against size, as SVG
  --build FOLDER  loopflow's build (build)`;

/** @type {(title: string, heads: string[], rows: string[][]) => void} */
function printTable(title, heads, rows) {
  const lines = [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`### ${title}\n\n${lines.join('\n')}\n`);
}

/** @param {import('./rig.mjs').Figures} figures */
function formatTime({ seconds, spread }) {
  const time = seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${seconds.toPrecision(3)} s`;
  return `${time} ±${(100 * spread).toFixed(0)}%`;
}

/** @type {(title: string, pairs: Pair[], sides?: string[]) => void} */
function printPairs(title, pairs, sides = ['EPANET', 'loopflow']) {
  /** @type {[string, (figures: import('./rig.mjs').Figures) => number][]} */
  const counts = [
    ['Steps', (figures) => figures.steps],
    ['Trials', (figures) => figures.trials],
    ['Peak MB', (figures) => Math.round(figures.peakBytes / 1e6)],
  ];
  const known = counts.filter(([, count]) => count(pairs[0].epanet) > 0 && count(pairs[0].loopflow) > 0);
  const rows = pairs.map((pair) => [
    pair.name,
    formatTime(pair.epanet),
    formatTime(pair.loopflow),
    `${speedUp(pair).toFixed(2)}×`,
    ...known.map(([, count]) => `${count(pair.epanet)} / ${count(pair.loopflow)}`),
  ]);
  printTable(title, ['Model', ...sides, 'Speed-up', ...known.map(([name]) => `${name}, ${sides.join(' / ')}`)], rows);
}

/** @returns {number} The exit status: 1 if a target is missed. */
function main() {
  const chosen = options.rows?.split(',') ?? Object.keys(ROWS);
  if (options.help) {
    console.log(USAGE);
    return 0;
  }
  if (!chosen.every((row) => Object.hasOwn(ROWS, row)) || !(repeats >= 1) || !(largest >= 10 * SMALLEST_CITY)) {
    throw new Error(`an unknown row, no repeats, or --largest below ${10 * SMALLEST_CITY}\n${USAGE}`);
  }
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'loopflow-table-'));
  try {
    const { build, models, 'epanet-library': library, 'epanet-program': program } = options;
    const rig = new Rig({ build, models, library, program, scratch });
    console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores; medians of ${repeats} alternating runs.\n`);
    const verdicts = chosen.flatMap((row) => {
      const outcome = ROWS[row].measure(rig);
      printPairs(ROWS[row].title, outcome.pairs, ROWS[row].sides);
      return outcome.verdicts;
    });
    const rows = verdicts.map(({ work, target, measured, met }) => [work, target, measured, met ? 'yes' : 'no']);
    printTable('Targets', ['Work', 'Target', 'Measured', 'Met'], rows);
    return verdicts.every((verdict) => verdict.met) ? 0 : 1;
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

process.exitCode = main();
