// The proteins of Zhao et al. (2023), at 0.15 M and 0.5 Å.
import type { Molecule } from '../../core/molecule.ts';
import { readStructure } from '../../src/structure/structure.ts';
import type { SolvateOptions } from '../../src/studies/solvate/solvate.ts';
import { solvateOn } from '../cases/solve.ts';
import { withProteins } from '../sharp/proteins.ts';
import type { Sheet } from '../sheet.ts';

/** Linear, ½ Σ q φ of the nonlinear equation, and its free energy. */
async function threeEnergies({ job }: Sheet, molecule: Molecule, options: SolvateOptions): Promise<number[]> {
  const linear = await solvateOn(job, molecule, { ...options, spacing: 0.5 });
  const { energy } = await solvateOn(job, molecule, { ...options, spacing: 0.5, nonlinear: true });
  return [linear.energy.polar, Number(energy.terms?.fixedCharge), energy.polar];
}

const SUPER_GAUSSIAN = {
  dielectric: 'gaussian',
  sampling: 'paper',
  chargeSource: 'gradient',
  margin: 8,
} as const;
const SHARP = { solver: 'mib', margin: 8 } as const;
const CRAMBIN = [
  ['super-Gaussian, linear', -50.8994],
  ['super-Gaussian, ½ Σ q φ', -56.1248],
  ['super-Gaussian, free energy', -52.8387],
  ['sharp, linear', -367.3665],
] as const;

/** This entry has as many atoms as the paper's crambin, but the sharp energy shows that it is not the same input. */
export async function crambin(sheet: Sheet): Promise<void> {
  sheet.table("Table 9: a crambin of 639 atoms (3U7T) with Amber's charges, kcal/mol");
  const file = sheet.sharedFile('3U7T', 'proteins/deposited/3U7T.cif');
  if (!file) return;
  for (const radii of [undefined, 'mbondi'] as const) {
    const { molecule } = await readStructure(sheet.job, file, { forceField: 'amber', radii });
    const sharp = await solvateOn(sheet.job, molecule, { ...SHARP, spacing: 0.5 });
    const ours = [...(await threeEnergies(sheet, molecule, SUPER_GAUSSIAN)), sharp.energy.polar];
    for (const [at, [label, printed]] of CRAMBIN.entries())
      sheet.show(
        `${label}, ${radii ?? 'Amber'} radii`,
        ours[at],
        { printed },
        'its charges and radii are not given',
      );
  }
}

export async function nonlinearShares(sheet: Sheet): Promise<void> {
  sheet.table('Table 9 and Figure 7: what the nonlinear equation adds, as a share of the linear energy');
  sheet.lacks("the 25 proteins as they were prepared, so others are held to the table's range");
  for (const [molecule, name] of withProteins(
    sheet,
    sheet.first([['1cbn'], ['1ajj'], ['1bpi'], ['1fxd']] as const, { usual: 2 }),
  )) {
    const [linear, first, free] = await threeEnergies(sheet, molecule, SUPER_GAUSSIAN);
    const [sharp, sharpFirst] = await threeEnergies(sheet, molecule, SHARP);
    for (const [label, ratio, printed, least, most] of [
      ['sharp: ½ Σ q φ', sharpFirst / sharp, 0.0012, 0.0003, 0.0042],
      ['super-Gaussian: ½ Σ q φ', first / linear, 0.0608, 0.0177, 0.2041],
      ['super-Gaussian: free energy', free / linear, 0.0296, 0.007, 0.1179],
    ] as const)
      sheet.check(`${name}, ${label}`, ratio - 1, { printed }, { between: [least, most] });
  }
}
