// The data that document.cpp writes into the page. Values are in the model's units, and times in seconds.

/** @typedef {'node' | 'link'} Kind */
/** @typedef {{kind: Kind, index: number}} Item A node or a link. */

/**
 * @typedef {object} Quantity
 * @property {string} key
 * @property {string} name
 * @property {string} unit
 * @property {Kind} kind
 * @property {number} decimals
 * @property {string[]} packed Each run's values; see series.js.
 */

/**
 * @typedef {object} Run
 * @property {string} name
 * @property {number | null} seconds
 * @property {number} stepCount 0 if the run has no log.
 * @property {number} trialCount
 * @property {number} warningCount
 * @property {string[]} warnings
 * @property {number[]} stepTimes
 * @property {number[]} stepTrials
 * @property {(number | null)[][]} stepExponents The decimal logarithm of each trial's relative flow change.
 * @property {{link: number, figures: number[]}[]} pumps The figures are those of the report's energy table.
 */

/**
 * @typedef {object} Loops
 * @property {string} basis
 * @property {number[][]} links In their order round each loop. A link that it runs against is given as -1 - index.
 * @property {boolean[]} joinsSources
 */

/**
 * @typedef {object} Course How one method converges on the first steady state.
 * @property {string} name
 * @property {(number | null)[]} exponents The decimal logarithm of the largest imbalance of a loop, from the start on.
 * @property {'converges' | 'diverges' | 'unfinished'} outcome
 * @property {number | null} certified The first trial from which a theorem guarantees convergence.
 * @property {string} theorem
 */

/** @typedef {{node?: string, link?: string, time?: number}} Place */

/**
 * @typedef {object} Differences
 * @property {string} name
 * @property {string} unit
 * @property {boolean} same
 * @property {number | null} largest
 * @property {number | null} mean
 * @property {number | null} percentile_99
 * @property {number} beyond_tolerance
 * @property {Place[]} worst
 */

/**
 * @typedef {object} Comparison As `loopflow compare --json` prints it.
 * @property {'same' | 'different'} result
 * @property {Place & {kind: string, text: string}} verdict
 * @property {string[]} conclusions
 * @property {{head: number, flow: number, quality: number}} tolerances
 * @property {Place & {quantity: string} | null} parting
 * @property {Record<string, Differences>} quantities
 * @property {Record<string, {unit: string, runs: {largest: Place & {error: number | null} | null}[]}>} equations
 */

/**
 * @typedef {object} Data
 * @property {string} version
 * @property {string} file
 * @property {string} title
 * @property {string} lengthUnit
 * @property {string} diameterUnit
 * @property {string} roughnessUnit
 * @property {string} intensityUnit
 * @property {number | null} accuracy
 * @property {number | null} startClock The time of day at the start, if there is a model.
 * @property {{id: string[], type: number[], elevation: number[], x: (number | null)[], y: (number | null)[]}} nodes
 * @property {{id: string[], type: number[], from: number[], to: number[], length: number[], diameter: number[],
 *   roughness: (number | null)[], vertices: number[][]}} links
 * @property {number[]} times Of the periods shown.
 * @property {number} periodCount Of all the periods.
 * @property {number} stride
 * @property {Quantity[]} quantities
 * @property {Run[]} runs
 * @property {Comparison | null} comparison
 * @property {Loops | null} loops
 * @property {Course[]} courses
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById('data')?.textContent ?? '');

const TYPE_NAMES = {
  node: ['Junction', 'Reservoir', 'Tank'],
  link: ['Check valve pipe', 'Pipe', 'Pump', 'PRV', 'PSV', 'PBV', 'FCV', 'TCV', 'GPV', 'PCV'],
};
export const JUNCTION = 0;
export const TANK = 2;
export const PUMP = 2;

/** @param {Kind} kind */
export const listOf = (kind) => (kind === 'node' ? data.nodes : data.links);

/** @param {Item} item */
export const typeName = ({ kind, index }) => TYPE_NAMES[kind][listOf(kind).type[index]];

/** @param {Item} item */
export const nameOf = (item) => `${typeName(item)} ${listOf(item.kind).id[item.index]}`;

/** @param {number} link */
export const isPipe = (link) => data.links.type[link] < PUMP;

/** @param {string} key */
export const quantityOf = (key) => data.quantities.find((quantity) => quantity.key === key);

/** @type {(place: Place) => Item | undefined} */
export function itemAt({ node, link }) {
  const kind = node === undefined ? 'link' : 'node';
  const id = node ?? link;
  return id === undefined ? undefined : { kind, index: listOf(kind).id.indexOf(id) };
}

/**
 * The index of the last of some increasing times that is not after `time`, or 0.
 * @type {(times: number[], time: number) => number}
 */
export const indexAtTime = (times, time) => Math.max(0, times.findLastIndex((one) => one <= time));
