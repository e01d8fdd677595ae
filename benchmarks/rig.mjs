// Runs both engines in turn through loopflow-measure, each run in a fresh process.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @typedef {object} Figures One engine's medians. A count that the task does not give is 0.
 * @property {number} seconds
 * @property {number} spread Half the range of the times, as a share of their median.
 * @property {number} steps
 * @property {number} trials
 * @property {number} peakBytes
 */
/** @typedef {'read' | 'hydraulics' | 'variants' | 'demands' | 'emitters' | 'quality'} Task */
/** @typedef {{name: string, epanet: Figures, loopflow: Figures}} Pair */
/** @typedef {{seconds: number, steps?: number, trials?: number, peak_bytes?: number}} Sample */
/** @typedef {{build: string, scratch: string, models?: string, library?: string, program?: string}} Places */

const OUTPUTS = ['run.rpt', 'run.out'];
const MEASURE = 'bin/loopflow-measure';
const WINE = fileURLToPath(new URL('../scripts/wine', import.meta.url));
const BUILTIN_FACTOR = '2';

/** @param {number[]} values */
function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** @type {(samples: Sample[]) => Figures} */
function summarise(samples) {
  const times = samples.map((sample) => sample.seconds);
  return {
    seconds: median(times),
    spread: (Math.max(...times) - Math.min(...times)) / 2 / median(times),
    steps: samples[0].steps ?? 0,
    trials: samples[0].trials ?? 0,
    peakBytes: median(samples.map((sample) => sample.peak_bytes ?? 0)),
  };
}

/** @type {(place: string | undefined, option: string) => string} */
function required(place, option) {
  if (!place) throw new Error(`this row needs ${option}`);
  return path.resolve(place);
}

export class Rig {
  /** @type {Map<number, Pair>} */
  #cities = new Map();
  #places;

  /** @param {Places} places */
  constructor(places) {
    this.#places = places;
  }

  /**
   * `own` are further words for loopflow's side.
   * @type {(task: Task, name: string, repeats: number, model?: string, own?: string[]) => Pair}
   */
  toolkit(task, name, repeats, model = this.#findModel(name), own = []) {
    const epanet = [task, required(this.#places.library, '--epanet-library'), model];
    return this.#alternate(name, [epanet, [task, this.#built('lib/libepanet2.so'), model, ...own]], repeats);
  }

  /**
   * The hydraulics of the Windows build under Wine, and of this one with the factorisation that the other has.
   * @type {(name: string, repeats: number) => Pair}
   */
  windows(name, repeats) {
    const model = this.#findModel(name);
    const [measure, library] = ['loopflow-measure.exe', 'epanet2.dll'].map((file) => this.#built(`windows/bin/${file}`));
    const commands = [[measure, 'hydraulics', library, model], ['hydraulics', this.#built('lib/libepanet2.so'), model, BUILTIN_FACTOR]];
    return this.#alternate(name, commands, repeats, [WINE, MEASURE]);
  }

  /** @type {(name: string, repeats: number, model?: string) => Pair} */
  process(name, repeats, model = this.#findModel(name)) {
    const programs = [required(this.#places.program, '--epanet-program'), this.#built('bin/loopflow')];
    const commands = programs.map((program) => ['process', program, model, ...OUTPUTS]);
    return this.#alternate(name, commands, repeats);
  }

  /**
   * loopflow's whole process on each of two models.
   * @type {(name: string, models: string[], repeats: number) => Pair}
   */
  sizes(name, models, repeats) {
    return this.#alternate(name, models.map((model) => ['process', this.#built('bin/loopflow'), model, ...OUTPUTS]), repeats);
  }

  /**
   * The variants as one batch, by the command or by LF_batch. Beside it stands EPANET's loop over 1,000 of them, or for
   * more than one thread the same batch on one.
   * @type {(name: string, batch: {count: number, threads: number, isCommand: boolean}, repeats: number) => Pair}
   */
  batch(name, { count, threads, isCommand }, repeats) {
    const [model, library] = [this.#findModel(name), this.#built('lib/libepanet2.so')];
    fs.writeFileSync(path.join(this.#places.scratch, 'cases.csv'), this.#run(MEASURE, ['scenarios', library, model, String(count)]));
    /** @param {number} used */
    const command = (used) => (isCommand
      ? ['process', this.#built('bin/loopflow'), 'batch', model, 'cases.csv', '-q', '-o', 'run.csv', '--threads', String(used)]
      : ['batch', library, model, String(count), String(used)]);
    const other = threads > 1 ? command(1) : ['variants', required(this.#places.library, '--epanet-library'), model];
    return this.#alternate(`${name}, ${count.toLocaleString('en-US')} by ${isCommand ? 'the command' : 'LF_batch'}`, [other, command(threads)], repeats);
  }

  /** @type {(nodes: number, repeats: number) => Pair} */
  city(nodes, repeats) {
    let pair = this.#cities.get(nodes);
    if (!pair) {
      this.#run('bin/loopflow-generate', [String(nodes), 'city.inp']);
      pair = this.process(`${nodes.toLocaleString('en-US')} nodes`, repeats, 'city.inp');
      this.#cities.set(nodes, pair);
    }
    return pair;
  }

  /** @param {string} file */
  #built(file) {
    return path.resolve(this.#places.build, file);
  }

  /** @param {string} name */
  #findModel(name) {
    const folder = required(this.#places.models, '--models');
    const files = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
    const found = files.find((file) => path.basename(file) === `${name}.inp`);
    if (!found) throw new Error(`there is no ${name}.inp under ${folder}`);
    return path.join(folder, found);
  }

  /** @type {(tool: string, words: string[]) => string} */
  #run(tool, words) {
    const run = spawnSync(this.#built(tool), words, { cwd: this.#places.scratch, encoding: 'utf8', maxBuffer: Infinity });
    if (run.status !== 0) throw run.error ?? new Error(`${words.join(' ')}: ${run.signal ?? run.stderr.trim()}`);
    return run.stdout;
  }

  /** @type {(name: string, commands: string[][], repeats: number, tools?: string[]) => Pair} */
  #alternate(name, commands, repeats, tools = [MEASURE, MEASURE]) {
    /** @type {Sample[][]} */
    const samples = [[], []];
    for (let round = 0; round < repeats; round++) {
      for (const engine of round % 2 ? [1, 0] : [0, 1]) {
        samples[engine].push(JSON.parse(this.#run(tools[engine], commands[engine])));
        // Otherwise each run would pay for discarding the files of the one before.
        for (const file of [...OUTPUTS, 'run.csv']) fs.rmSync(path.join(this.#places.scratch, file), { force: true });
      }
    }
    return { name, epanet: summarise(samples[0]), loopflow: summarise(samples[1]) };
  }
}
