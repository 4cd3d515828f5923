// npm run bench [-- [--against COMMIT] SECTION…].
// Programs run one at a time, as whole processes: leave the machine otherwise idle.
import '../src/io/disk/provide.ts';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { accuracy } from './accuracy.ts';
import { buildOther } from './against.ts';
import { bridge } from './bridge.ts';
import { defaultRun } from './default-run.ts';
import { binding, bindingBars, differences, stern } from './differences.ts';
import { interfaceProblems } from './interface.ts';
import { kernels } from './kernels.ts';
import { large, memory, surface, threads } from './large.ts';
import { linearSolvers } from './linear-solvers.ts';
import { mmpbsa, mmpbsaMemory } from './mmpbsa.ts';
import { nonlinear } from './nonlinear.ts';
import { besidePdb2pqr, hydration, preparation } from './preparation.ts';
import { proteins } from './proteins.ts';
import { million, scaling } from './scaling.ts';
import { schemes, splittings } from './schemes.ts';
import { screening } from './screening.ts';
import { sites } from './sites.ts';
import { dynamics, studies } from './studies.ts';
import { web } from './web.ts';

const USUAL = {
  proteins,
  'default-run': defaultRun,
  kernels,
  threads,
  surface,
  bridge,
  memory,
  scaling,
  large,
  nonlinear,
  studies,
  sites,
  binding,
  differences,
  stern,
  screening,
  mmpbsa,
  web,
  'linear-solvers': linearSolvers,
};

/** These run only when named. */
const LONG = {
  'binding-bars': bindingBars,
  'mmpbsa-memory': mmpbsaMemory,
  million,
  preparation,
  'beside-pdb2pqr': besidePdb2pqr,
  hydration,
  accuracy,
  schemes,
  splittings,
  dynamics,
  interface: interfaceProblems,
};

const sections = new Map<string, () => Promise<void>>(Object.entries({ ...USUAL, ...LONG }));
const { values, positionals } = parseArgs({
  options: { against: { type: 'string' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(USUAL);
const unknown = names.find((name) => !sections.has(name));
if (unknown) {
  console.error(`there is no section "${unknown}"; the sections are ${[...sections.keys()].join(', ')}`);
  process.exit(2);
}

if (values.against) buildOther(values.against);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of names) {
  console.log(`\n== ${name}`);
  await sections.get(name)?.();
}
