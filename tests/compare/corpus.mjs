// Holds `loopflow compare` to EPANET's own files:  node corpus.mjs LOOPFLOW SHARED
// SHARED holds the corpus in networks/, and tools/reference.mjs, which runs EPANET.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';

const [program, shared] = process.argv.slice(2);
const { reference } = await import(pathToFileURL(path.resolve(shared, 'tools/reference.mjs')));
const inCorpus = (name) => path.join(shared, 'networks', name);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'loopflow-corpus-'));
after(() => fs.rmSync(scratch, { recursive: true }));

/** The option with which a model that announces a correction gives EPANET's results. */
const OPTIONS = new Map(
  fs
    .readFileSync(new URL('../../.ci/departing.txt', import.meta.url), 'utf8')
    .split('\n')
    .map((line) => line.split(' '))
    .map(([model, option]) => [inCorpus(model), [option]]),
);

function compare(model, against, options = OPTIONS.get(model) ?? []) {
  const run = spawnSync(program, ['compare', model, '--against', against, '--json', ...options], { encoding: 'utf8' });
  const { result, message, conclusions, ...figures } = JSON.parse(run.stdout);
  assert.equal(run.status, ['same', 'different', 'trouble'].indexOf(result));
  return { result, told: message ?? conclusions.join(' '), ...figures };
}

test('every stable model is the same as its binary file and its report', async (context) => {
  const faults = [];
  const counts = { out: 0, rpt: 0 };
  for (const name of fs.readdirSync(inCorpus('stable')).filter((file) => /\.inp$/i.test(file))) {
    const model = inCorpus(`stable/${name}`);
    const files = await reference(model);
    const hasTables = /(Node|Link) Results/.test(fs.readFileSync(files.rpt, 'latin1'));
    for (const kind of hasTables ? ['out', 'rpt'] : ['out']) {
      const { result, told } = compare(model, files[kind]);
      if (result !== 'same') faults.push(`${name} against its .${kind}: ${told}`);
      counts[kind]++;
    }
  }
  context.diagnostic(`${counts.out} binary files, ${counts.rpt} reports`);
  assert.deepEqual(faults, []);
  assert.ok(counts.rpt > 0);
});

for (const [what, from, to, named] of [
  ['roughness', /^( 111\s+11\s+21\s+5280\s+10\s+)100/m, '$190', /Roughness of pipe 111: 100 in loopflow, 90 in EPANET/],
  ['control', 'ABOVE 140', 'ABOVE 135', /Nearest control or rule: Pump 9 changed by Tank 2 control/],
  ['flow unit', /(Units\s+)GPM/, '$1LPM', /The flow units differ: gpm in the model, Lpm in EPANET/],
]) {
  test(`a changed ${what} is named`, async () => {
    const model = inCorpus('stable/Net1-epanet.inp');
    const changed = path.join(scratch, 'changed.inp');
    fs.writeFileSync(changed, fs.readFileSync(model, 'latin1').replace(from, to), 'latin1');
    const { result, told } = compare(model, (await reference(changed)).out);
    assert.equal(result, 'different');
    assert.match(told, named);
  });
}

test("EPANET's flows break continuity where a PSV is the only feed", async () => {
  const model = inCorpus('hard/psv-only-feed.inp');
  const files = await reference(model);
  for (const against of [files.out, files.rpt]) {
    const { told, equations } = compare(model, against);
    assert.match(told, /EPANET's results break continuity/);
    assert.ok(equations.continuity.runs[0].largest.error < 1e-3);
  }
});

/** The models that a correction makes differ: its kind, and the verdict on a rerun without it. */
const CORRECTED = {
  'stable/2_Walski.inp': ['long_line', 'same'],
  'stable/d-town.inp': ['tank_limit', 'same'],
  'stable/tank_controls_2.inp': ['tank_swing', 'same'],
  'sensitive/BIWS.inp': ['tank_limit', 'rounding'],
  'sensitive/Net6.inp': ['head_error', 'rounding'],
  'sensitive/Net6_plus.inp': ['head_error', 'rounding'],
  'sensitive/ky11.inp': ['idle_pump', 'unexplained'],
  'sensitive/ky15.inp': ['blocking_valve', 'same'],
  'sensitive/ky17.inp': ['tank_swing', 'rounding'],
  'sensitive/ky23_v.inp': ['negative_lift', 'rounding'],
  'hard/BWSN_Network_2.inp': ['cycling_status', 'same'],
  'hard/psv-only-feed.inp': ['blocking_valve', 'same'],
};

test('a model that differs has its correction named, or else differs by rounding with nobody to blame', async () => {
  const sensitive = fs.readdirSync(inCorpus('sensitive')).filter((file) => /\.inp$/i.test(file)).map((file) => `sensitive/${file}`);
  const faults = [];
  for (const name of new Set([...Object.keys(CORRECTED), ...sensitive])) {
    const { verdict, told } = compare(inCorpus(name), (await reference(inCorpus(name))).out, []);
    const [correction, rerun] = CORRECTED[name] ?? [];
    // Whether a rerun is the same or differs by rounding is itself a matter of rounding.
    const kindOf = (kind) => (kind === 'rounding' ? 'same' : kind);
    const isRight = correction
      ? verdict.correction === correction && kindOf(verdict.rerun.verdict) === kindOf(rerun)
      : kindOf(verdict.kind) === 'same' && !told.includes('results break');
    if (!isRight || told.includes("loopflow's results break")) faults.push(`${name}: ${verdict.text} ${told}`);
  }
  assert.deepEqual(faults, []);
});
