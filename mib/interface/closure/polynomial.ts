/** Coefficients, the constant first. */
export type Polynomial = readonly number[];

/** The value at `x`, or the first or second derivative there. */
export function evaluate(polynomial: Polynomial, x: number, derivative = 0): number {
  let sum = 0;
  for (let power = polynomial.length - 1; power >= derivative; power--) {
    const factor = derivative === 0 ? 1 : derivative === 1 ? power : power * (power - 1);
    sum = sum * x + factor * polynomial[power];
  }
  return sum;
}

function withRoots(roots: readonly number[]): Polynomial {
  const product = [1];
  for (const root of roots) {
    product.unshift(0);
    for (let power = 0; power + 1 < product.length; power++) product[power] -= root * product[power + 1];
  }
  return product;
}

/** Interpolation on consecutive whole numbers. They lie about 0, which keeps the coefficients small. */
export interface NodeBasis {
  readonly first: number;
  /** For each node, the polynomial that is 1 there and 0 at the others. */
  readonly cardinals: readonly Polynomial[];
  /** For each power k from 0, xᵏ times the monic polynomial that is 0 at all the nodes. */
  readonly vanishing: readonly Polynomial[];
}

const HIGHEST_DEGREE = 7;

function basisOf(count: number): NodeBasis {
  const first = -Math.floor(Math.max(0, count - 1) / 2);
  const nodes = Array.from({ length: count }, (_, index) => first + index);
  const cardinals = nodes.map((node) => {
    const product = withRoots(nodes.filter((other) => other !== node));
    return product.map((term) => term / evaluate(product, node));
  });
  const vanishing = [0, 1].map((power) => withRoots([...nodes, ...Array(power).fill(0)]));
  return { first, cardinals, vanishing };
}

/** By the number of nodes. */
export const NODE_BASES: readonly NodeBasis[] = Array.from({ length: HIGHEST_DEGREE + 2 }, (_, count) =>
  basisOf(count),
);

/** What interpolation on the basis's nodes misses of x to the `power`. */
export function remainder({ first, cardinals }: NodeBasis, power: number): Polynomial {
  return Array.from({ length: power + 1 }, (_, term) =>
    cardinals.reduce(
      (rest, cardinal, index) => rest - (first + index) ** power * (cardinal[term] ?? 0),
      term === power ? 1 : 0,
    ),
  );
}

/** Weights of `order` + 1 consecutive nodes in the first or second derivative at each of them, per spacing. */
export function differenceWeights(order: number, derivative: number): number[][] {
  const { first, cardinals } = NODE_BASES[order + 1];
  return cardinals.map((_, at) => cardinals.map((cardinal) => evaluate(cardinal, first + at, derivative)));
}
