// Ions slide along a wall, so no solution has the whole flux vanish there. A flux that is extrapolated to 0 at the wall
// carries a share of the sliding ions through the cut edges, and that share does not fall with the spacing. They are
// handed back to the nodes around, as cut-cell methods do. Each stays in its own plane across z, so all planes carry
// one current.
import type { Grid } from '../../core/geometry.ts';

/** What leaves a node through its cut edges, as weights on the fluxes of other edges. */
export type Form = [edge: number, weight: number][];

/** For each node beside the wall, those that get what it loses. Their shares sum to 1. */
export type Heirs = ReadonlyMap<number, readonly (readonly [node: number, share: number])[]>;

/** Spacings. Two steps from an interior node lead at most to the shell, which has no forms. */
const REACH = 2.5;
const STEPS = [-2, -1, 0, 1, 2];

export function heirsOf({ size: [nx] }: Grid, forms: ReadonlyMap<number, Form>): Heirs {
  const disc = STEPS.flatMap((j) =>
    STEPS.map((i) => ({ offset: i + nx * j, weight: 1 - (i * i + j * j) / REACH ** 2 })),
  ).filter(({ weight }) => weight > 0);
  return new Map(
    Array.from(forms.keys(), (node) => {
      const near = disc.filter(({ offset }) => forms.has(node + offset));
      const total = near.reduce((sum, { weight }) => sum + weight, 0);
      return [node, near.map(({ offset, weight }) => [node + offset, weight / total] as const)];
    }),
  );
}

/** The forms, each less its shares of the others. */
export function handBack(forms: ReadonlyMap<number, Form>, heirs: Heirs): ReadonlyMap<number, Form> {
  if (heirs.size === 0) return forms;
  const net = new Map(Array.from(forms, ([node, form]) => [node, form.slice()]));
  for (const [node, form] of forms)
    for (const [heir, share] of heirs.get(node) ?? [])
      for (const [edge, weight] of form) net.get(heir)?.push([edge, -share * weight]);
  return net;
}
