import { DEFAULT_SPACING } from '../../options/accuracy.ts';
import { checkingOptions, spacingsOf } from '../../options/checks.ts';
import { modelOptions } from '../../options/model.ts';
import { partOptions, reportOptions, unitOptions } from '../../options/output.ts';
import { siteOptions } from '../../options/sites.ts';
import { pointSites } from '../../solute/sites/points.ts';
import type { Solute } from '../../solute/solute.ts';
import { solversOptions } from '../../solvers/options.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { Lineup } from '../shared/lineup.ts';
import { commonOptions, type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import { type DepthRow, surveyDepths } from './depth.ts';
import { Reciprocity, type SymmetryFindings } from './reciprocity.ts';

export const symmetryOptions = {
  ...siteOptions,
  ...checkingOptions([DEFAULT_SPACING]),
  ...modelOptions,
  ...solversOptions,
  ...unitOptions,
  ...partOptions,
  ...reportOptions,
  ...commonOptions,
};

export type SymmetryOptions = OptionsOf<typeof symmetryOptions>;

export interface SymmetryResult extends Result, SymmetryFindings {
  /** The files made for `out`. */
  readonly saved: readonly string[];
}

type SymmetryExhibits = [result: SymmetryResult, solute: Solute, depths: readonly DepthRow[]];

/** Whether, in each solver, the potential at B of a charge at A is that at A of a charge at B. */
export async function symmetry(
  source: MoleculeSource,
  options: SymmetryOptions,
  report: Reporter<SymmetryExhibits>,
): Promise<SymmetryResult> {
  const study = await Study.start('symmetry', symmetryOptions, options);
  const methods = study.methods(2);
  const spacings = spacingsOf(study.options);
  const molecule = await study.read(source);
  const reciprocity = new Reciprocity(study, pointSites(molecule, study.options));

  // The molecule's own charges play no part, so they may lie anywhere.
  const uncharged = { ...molecule, charges: new Float64Array(molecule.atomCount) };
  using lineup = new Lineup(study.job, uncharged, study.model, methods);
  for await (const { method, scene } of lineup.turns(spacings)) {
    using plan = await scene.plan(method);
    await reciprocity.measure(scene, method, plan);
  }
  const result = study.finish({ ...reciprocity.judge(study.options.within), saved: [] });
  const shown = async (): Promise<SymmetryExhibits> => [
    result,
    lineup.soluteOf(methods[0]),
    await surveyDepths(study, lineup, Math.min(...spacings)),
  ];
  return { ...result, saved: await study.report(report, shown, study.options.out) };
}
