// Runs every NAME.inp of the working folder in the reference, and leaves NAME.out and EPANET's code in NAME.code.
//   node run_reference.mjs PATH/reference.mjs
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';

const { reference } = await import(pathToFileURL(process.argv[2]).href);
for (const model of fs.readdirSync('.').filter((name) => name.endsWith('.inp'))) {
  const { code, out } = await reference(model);
  fs.copyFileSync(out, model.replace(/inp$/, 'out'));
  fs.writeFileSync(model.replace(/inp$/, 'code'), String(code));
}
