import { Form } from './form.ts';

/** Linear equations, each a form that must be 0, to be solved for some of their variables in terms of the rest. */
export class LocalSystem {
  readonly determinant: number;
  readonly #unknownCount: number;
  /** The unknowns, then the other variables. */
  readonly #columns: number[];
  readonly #rows: number[][];

  constructor(equations: readonly Form[], unknowns: readonly number[]) {
    const columns = [...unknowns];
    for (const { variables } of equations) {
      for (const variable of variables) if (!columns.includes(variable)) columns.push(variable);
    }
    this.#unknownCount = unknowns.length;
    this.#columns = columns;
    this.#rows = equations.map(({ variables, weights }) => {
      const row = new Array<number>(columns.length).fill(0);
      for (let term = 0; term < variables.length; term++)
        row[columns.indexOf(variables[term])] = weights[term];
      return row;
    });
    this.determinant = this.#reduce();
  }

  /** Gauss–Jordan elimination with partial pivoting. */
  #reduce(): number {
    const [rows, count] = [this.#rows, this.#unknownCount];
    let determinant = 1;
    for (let step = 0; step < count; step++) {
      let best = step;
      for (let row = step + 1; row < count; row++) {
        if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row;
      }
      const chosen = rows[best];
      const pivot = chosen[step];
      rows[best] = rows[step];
      rows[step] = chosen;
      determinant *= best === step ? pivot : -pivot;
      for (let column = step; column < chosen.length; column++) chosen[column] /= pivot;
      for (const row of rows) {
        const factor = row[step];
        if (row === chosen || factor === 0) continue;
        for (let column = step; column < row.length; column++) row[column] -= factor * chosen[column];
      }
    }
    return determinant;
  }

  /** The unknown at this place in the list, as a form in the other variables. */
  solution(unknown: number): Form {
    const [row, form] = [this.#rows[unknown], new Form()];
    for (let column = this.#unknownCount; column < row.length; column++) {
      if (row[column] !== 0) form.append(this.#columns[column], -row[column]);
    }
    return form;
  }
}
