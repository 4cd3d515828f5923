import { DEFAULT_SPACING } from '../options/accuracy.ts';
import { checkingOptions, spacingsOf } from '../options/checks.ts';
import { modelOptions } from '../options/model.ts';
import { reportOptions, unitOptions } from '../options/output.ts';
import { siteOptions } from '../options/sites.ts';
import { solversOptions } from '../solvers/options.ts';
import type { MoleculeSource } from './input.ts';
import { Reciprocity, type SymmetryFindings } from './reciprocity.ts';
import { pointSites } from './sites/points.ts';
import { Solute } from './solute.ts';
import { commonOptions, type OptionsOf, type Result, Study } from './study.ts';

export const symmetryOptions = {
  ...siteOptions,
  ...checkingOptions([DEFAULT_SPACING]),
  ...modelOptions,
  ...solversOptions,
  ...unitOptions,
  ...reportOptions,
  ...commonOptions,
};

export type SymmetryOptions = OptionsOf<typeof symmetryOptions>;

export interface SymmetryResult extends Result, SymmetryFindings {}

/** Whether, in each solver, the potential at B of a charge at A is that at A of a charge at B. */
export async function symmetry(
  source: MoleculeSource,
  options: SymmetryOptions = {},
): Promise<SymmetryResult> {
  const study = await Study.start('symmetry', symmetryOptions, options);
  const methods = study.methods(2);
  const spacings = spacingsOf(study.options);
  const molecule = await study.read(source);
  const reciprocity = new Reciprocity(study, pointSites(molecule, study.options));

  // The molecule's own charges play no part, so they may lie anywhere.
  const uncharged = { ...molecule, charges: new Float64Array(molecule.atomCount) };
  using solute = new Solute(study.job, uncharged, study.model);
  for (const method of methods) await solute.requireMemory(method, Math.min(...spacings));
  for (const spacing of study.job.stepsThrough(spacings, (each) => `${each} Å`)) {
    using scene = solute.on(solute.lattice(spacing));
    for (const method of study.job.stepsThrough(methods, ({ solver }) => solver.name)) {
      using plan = await scene.plan(method);
      await reciprocity.measure(scene, method, plan);
    }
  }
  const result = study.finish(reciprocity.judge(study.options.within));
  await study.report(result, async () =>
    (await import('../report/pages/symmetry.ts')).symmetryPage(result, solute),
  );
  return result;
}
