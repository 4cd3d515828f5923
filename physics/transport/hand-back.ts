// Ions slide along a wall, so no solution has the whole flux vanish there. A flux that is extrapolated to 0 at the wall
// carries a share of the sliding ions through the cut edges, and that share does not fall with the spacing. They are
// handed back to the nodes around, as cut-cell methods do. Each stays in its own plane across z, so all planes carry
// one current.
import type { Grid } from '../../core/geometry.ts';

/** What leaves a node through its cut edges, as weights on the fluxes of other edges. */
export type Form = [edge: number, weight: number][];

/** Spacings. Two steps from an interior node lead at most to the shell, which has no forms. */
const REACH = 2.5;
const STEPS = [-2, -1, 0, 1, 2];

/** The forms of the nodes beside the wall, each less its shares of those around it. */
export function handBack({ size: [nx] }: Grid, forms: ReadonlyMap<number, Form>): Map<number, Form> {
  const disc = STEPS.flatMap((j) =>
    STEPS.map((i) => ({ offset: i + nx * j, weight: 1 - (i * i + j * j) / REACH ** 2 })),
  ).filter(({ weight }) => weight > 0);
  const net = new Map(Array.from(forms, ([node, form]) => [node, form.slice()]));
  for (const [node, form] of forms) {
    const heirs = disc.filter(({ offset }) => forms.has(node + offset));
    const total = heirs.reduce((sum, { weight }) => sum + weight, 0);
    for (const { offset, weight } of heirs)
      for (const [edge, lost] of form) net.get(node + offset)?.push([edge, (-weight / total) * lost]);
  }
  return net;
}
