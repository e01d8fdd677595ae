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

const BENCHMARK_SET = ['bwsn2', 'vitens', 'L-TOWN', 'PacificCity', 'NJ1', 'ky17', 'Net6', 'BIWS'];
const WITH_QUALITY = ['Net3', 'ky17', 'PacificCity'];
const WITH_LEAK_SEARCH = ['L-TOWN', 'Net6', 'bwsn2'];
/** In the order of LF_FACTOR's values. */
const FACTORS = ['auto', 'cholmod', 'builtin'];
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
    shapes: { type: 'string' },
    'large-shapes': { type: 'string' },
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

/** @type {(option: 'shapes' | 'large-shapes') => {name: string, file: string}[]} */
function modelsIn(option) {
  const folder = options[option];
  if (!folder) throw new Error(`this row needs --${option}`);
  const files = fs.readdirSync(folder).filter((file) => file.endsWith('.inp'));
  if (files.length === 0) throw new Error(`there is no model in ${folder}`);
  return files.sort().map((file) => ({ name: path.basename(file, '.inp'), file: path.resolve(folder, file) }));
}

/** @type {(work: string, pairs: Pair[], mean: number, each: number) => Outcome} */
const overModels = (work, pairs, mean, each) => ({
  pairs,
  verdicts: [onAverage(work, pairs, mean), ...forEach(`${work}, the worst`, pairs, each)],
});

/** @type {Record<string, {title: string, sides?: string[], measure: (rig: Rig) => Outcome}>} */
const ROWS = {
  hydraulics: {
    title: 'Hydraulics through the toolkit',
    measure(rig) {
      const pairs = modelNames.map((name) => rig.toolkit('hydraulics', name, repeats));
      return overModels('Hydraulics', pairs, 10, 6);
    },
  },
  factors: {
    title: 'Hydraulics with each factorisation',
    measure(rig) {
      const groups = FACTORS.map((factor, code) =>
        modelNames.map((name) => ({ ...rig.toolkit('hydraulics', name, repeats, undefined, [String(code)]), name: `${name}, ${factor}` })));
      return { pairs: groups.flat(), verdicts: groups.map((pairs, code) => onAverage(`--factor ${FACTORS[code]}`, pairs, 1)) };
    },
  },
  windows: {
    title: 'Hydraulics of the Windows build, and of this one with --factor builtin',
    sides: ['Under Wine', 'Linux', 'Ratio'],
    measure(rig) {
      const pairs = modelNames.map((name) => rig.windows(name, repeats));
      const ratios = pairs.map(speedUp);
      return { pairs, verdicts: [atMost('Under Wine, geometric mean', geometricMean(ratios), 1.3), atMost('Under Wine, the worst', Math.max(...ratios), 1.3)] };
    },
  },
  process: {
    title: 'The whole process',
    measure(rig) {
      const pairs = modelNames.map((name) => rig.process(name, repeats));
      return overModels('Whole process', pairs, 10, 5);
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
  demands: {
    title: '300 steady states, a demand changed before each and all pressures read after it',
    measure(rig) {
      const pair = rig.toolkit('demands', 'bwsn2', repeats);
      return { pairs: [pair], verdicts: [atLeast('Changing a demand', speedUp(pair), 6)] };
    },
  },
  emitters: {
    title: '300 steady states, an emitter moved before each',
    measure(rig) {
      const pairs = WITH_LEAK_SEARCH.map((name) => rig.toolkit('emitters', name, repeats));
      return { pairs, verdicts: forEach('Moving an emitter, the worst', pairs, 4) };
    },
  },
  quality: {
    title: 'Water quality by EN_stepQ',
    measure(rig) {
      const pairs = WITH_QUALITY.map((name) => rig.toolkit('quality', name, repeats));
      return { pairs, verdicts: forEach('EN_stepQ, the worst', pairs, 2) };
    },
  },
  shapes: {
    title: 'Awkward shapes, whole process',
    measure: (rig) => overModels('Shapes', modelsIn('shapes').map(({ name, file }) => rig.process(name, repeats, file)), 3, 1.5),
  },
  growth: {
    title: 'The shapes at ten times the size, whole process',
    sides: ['Ten times the size', 'As they are', 'Ratio'],
    measure(rig) {
      const small = new Map(modelsIn('shapes').map(({ name, file }) => [name, file]));
      const pairs = modelsIn('large-shapes').map(({ name, file }) => rig.sizes(name, [file, small.get(name) ?? name], repeats));
      return { pairs, verdicts: [atMost('Shapes at ten times the size, the worst time', Math.max(...pairs.map(speedUp)), 20)] };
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
        atLeast(`${nodeCount(largest)} nodes`, speedUp(pair), 12),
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
  --rows LIST     some of ${Object.keys(ROWS).join(',')} (all but windows)
  --only LIST     other models in place of ${BENCHMARK_SET.join(',')}
  --repeats N     runs of each engine (5)
  --largest N     nodes in the largest generated city (1000000)
  --shapes FOLDER, --large-shapes FOLDER   the models of the rows "shapes" and "growth"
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

/** @type {(title: string, pairs: Pair[], heads?: string[]) => void} */
function printPairs(title, pairs, [first = 'EPANET', second = 'loopflow', ratio = 'Speed-up'] = []) {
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
  printTable(title, ['Model', first, second, ratio, ...known.map(([name]) => `${name}, ${first} / ${second}`)], rows);
}

/** @returns {number} The exit status: 1 if a target is missed. */
function main() {
  const chosen = options.rows?.split(',') ?? Object.keys(ROWS).filter((row) => row !== 'windows');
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
