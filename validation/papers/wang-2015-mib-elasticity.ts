// MIB for plane elasticity. Example 8 is left out: its shear modulus turns negative, so it is not elliptic.
import { type Exact, type InterfaceSolution, solveElasticity } from '../../src/interface.ts';
import { checkError, checkOrder } from '../interface/rows.ts';
import { CASES, type Case, problemOf } from '../interface/wang-cases.ts';
import type { Sheet, Validation } from '../sheet.ts';

function componentErrors({ grid, regions, values }: InterfaceSolution, exact: Exact): number[] {
  const errors = [0, 0];
  regions.forEach((region, node) => {
    const expected = exact(grid.point(node), region) as number[];
    for (const axis of [0, 1])
      errors[axis] = Math.max(errors[axis], Math.abs(values[2 * node + axis] - expected[axis]));
  });
  return errors;
}

async function errorsOn(test: Case, cells: number[]): Promise<number[]> {
  const { problem, exact } = problemOf(test);
  return componentErrors(await solveElasticity(problem, { cells }), exact);
}

async function checkCase(sheet: Sheet, test: Case): Promise<void> {
  const { printed, orderOnly, unresolved = 0 } = test;
  const levels = printed[0].map((_, level) => level).slice(0, sheet.full ? undefined : 4);
  const errors: number[][] = [];
  for (const level of levels) {
    const cells = test.cells.map((count) => count * 2 ** level);
    errors.push(await errorsOn(test, cells));
    const outside = { ...test, moduli: test.moduli.slice(1), displacements: test.displacements.slice(1) };
    const floor = level < unresolved ? await errorsOn(outside, cells) : undefined;
    errors[level].forEach((error, axis) => {
      const [label, own] = [`${cells.join(' × ')}, u${axis + 1}`, printed[axis][level]];
      if (orderOnly) sheet.show(label, error, own, 'the materials are not given');
      else if (floor)
        sheet.show(label, error, own, `with no interface at all the error is ${floor[axis].toPrecision(2)}`);
      else checkError(sheet, label, error, own);
    });
  }
  const spacings = levels.map((level) => 2 ** -level);
  for (const axis of [0, 1])
    checkOrder(
      sheet,
      `u${axis + 1}`,
      2,
      spacings,
      errors.map((pair) => pair[axis]),
    );
}

export const validate: Validation = async (sheet) => {
  for (const test of CASES) {
    sheet.table(`Example ${test.name}: maximum error`);
    await checkCase(sheet, test);
  }
};
