// Runs ruff's linter and formatter on all Python, with the settings of pyproject.toml. With --write it formats the files.
// Debian has no ruff, so this takes Astral's WebAssembly build. A native `ruff check` and `ruff format` do the same.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { PositionEncoding, Workspace } from '@astral-sh/ruff-wasm-nodejs';

const readSettings = 'import json, tomllib; print(json.dumps(tomllib.load(open("pyproject.toml", "rb"))["tool"]["ruff"]))';
const settings = JSON.parse(execFileSync('/usr/bin/python3', ['-c', readSettings], { encoding: 'utf8' }));
const ruff = new Workspace(settings, PositionEncoding.Utf16);
const listing = ['ls-files', '--cached', '--others', '--exclude-standard', '*.py'];
const paths = execFileSync('git', listing, { encoding: 'utf8' }).trim().split('\n');

/** @type {string[]} */
const faults = [];
for (const path of paths) {
  const source = readFileSync(path, 'utf8');
  const formatted = ruff.format(source);
  if (formatted !== source && process.argv.includes('--write')) writeFileSync(path, formatted);
  else if (formatted !== source) faults.push(`${path}: not formatted; run node scripts/ruff.mjs --write`);
  for (const fault of ruff.check(readFileSync(path, 'utf8'))) {
    faults.push(`${path}:${fault.start_location.row}: ${fault.code} ${fault.message}`);
  }
}
console.log(faults.length > 0 ? faults.join('\n') : `ruff ${Workspace.version()} finds no fault in ${paths.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
