import { pointAt, type Vec3 } from '../../core/geometry.ts';
import { type Molecule, moleculeOf } from '../../core/molecule.ts';
import type { Random } from '../../core/random.ts';

const minus = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const step = (a: Vec3, t: number, b: Vec3): Vec3 => [a[0] + t * b[0], a[1] + t * b[1], a[2] + t * b[2]];
const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const length = (a: Vec3): number => Math.sqrt(dot(a, a));

/** From `centre` by `radius` towards `offset`, or along `otherwise` where that has no direction. */
function towards(centre: Vec3, radius: number, offset: Vec3, otherwise: Vec3): Vec3 {
  const direction = length(offset) > 1e-9 ? offset : otherwise;
  return step(centre, radius / length(direction), direction);
}

/**
 * The distance from a point to the places where the probe fits, by trying every sphere, pair and triple against
 * every atom. It shares no idea with the generator's caps, arcs, tree or blocks.
 */
export function slowDistance({ positions, radii }: Molecule, probe: number): (point: Vec3) => number {
  const balls = Array.from(radii, (radius, atom) => ({
    centre: pointAt(positions, atom),
    radius: radius + probe,
  })).filter(({ radius }) => radius > probe);
  const fits = (place: Vec3): boolean =>
    balls.every(({ centre, radius }) => length(minus(place, centre)) > radius - 1e-10);
  const circles = balls.flatMap((a, index) =>
    balls.slice(0, index).flatMap((b) => {
      const apart = length(minus(b.centre, a.centre));
      const along = (apart ** 2 + a.radius ** 2 - b.radius ** 2) / (2 * apart);
      if (!(Math.abs(along) < a.radius)) return [];
      const axis = step([0, 0, 0], 1 / apart, minus(b.centre, a.centre));
      return [{ centre: step(a.centre, along, axis), axis, radius: Math.sqrt(a.radius ** 2 - along ** 2) }];
    }),
  );
  const corners = circles
    .flatMap(({ centre, axis, radius }) =>
      balls.flatMap((ball) => {
        const offset = minus(ball.centre, centre);
        const flat = step(offset, -dot(offset, axis), axis);
        const along = (dot(offset, offset) + radius ** 2 - ball.radius ** 2) / (2 * length(flat));
        if (length(flat) < 1e-9 || Math.abs(along) > radius + 1e-12) return [];
        const aside = Math.sqrt(Math.max(0, radius ** 2 - along ** 2)) / length(flat);
        return [aside, -aside].map((t) =>
          step(step(centre, along / length(flat), flat), t, cross(axis, flat)),
        );
      }),
    )
    .filter(fits);

  return (point) => {
    if (fits(point)) return 0;
    let least = Infinity;
    const offer = (place: Vec3): void => {
      const apart = length(minus(place, point));
      if (apart < least && fits(place)) least = apart;
    };
    corners.forEach(offer);
    for (const { centre, radius } of balls) offer(towards(centre, radius, minus(point, centre), [1, 0, 0]));
    for (const { centre, axis, radius } of circles) {
      const offset = minus(point, centre);
      offer(towards(centre, radius, step(offset, -dot(offset, axis), axis), cross(axis, [0.3, 0.5, 0.7])));
    }
    return least;
  };
}

/** Up to ten atoms, a probe and a spacing. One in three has round numbers, which put nodes on surfaces and axes. */
export function randomCluster(random: Random) {
  const round = random.uniform() < 1 / 3;
  const snap = (value: number): number => (round ? Math.round(2 * value) / 2 : value);
  const pick = (values: number[]): number => values[Math.floor(random.uniform() * values.length)];
  const reach = random.between(1, 3.5);
  const atoms = Array.from({ length: pick([2, 3, 5, 7, 10]) }, (_, atom) => ({
    position: [0, 1, 2].map(() => snap(random.between(-reach, reach))),
    radius: snap(random.between(atom === 0 ? 1.8 : 0.1, 2.2)),
    charge: 0,
  }));
  const origin: Vec3 = [snap(random.uniform()), snap(random.uniform()), snap(random.uniform())];
  return {
    molecule: moleculeOf(atoms),
    probe: pick([0, 0.3, 1, 1.4, 1.4, 1.5, 3]),
    lattice: { origin, spacing: pick([0.5, 0.7, 1, 1, 2]) },
  };
}
