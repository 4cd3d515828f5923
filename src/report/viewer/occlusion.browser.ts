import { Vector3 } from 'three';

const DIRECTIONS = 48;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

function directionOf(turn: number): Vector3 {
  const height = 1 - (2 * turn + 1) / DIRECTIONS;
  return new Vector3().setFromCylindricalCoords(Math.sqrt(1 - height ** 2), turn * GOLDEN_ANGLE, height);
}

/**
 * The share of the sky that each vertex sees, from depth maps of the vertices alone. It makes clefts dark.
 * @param positions within `radius` of the origin
 * @param pixel wide enough that neighbouring vertices leave no pixel empty
 */
export function skyShares(
  positions: Float32Array,
  normals: ArrayLike<number>,
  radius: number,
  pixel: number,
): Float32Array {
  const count = positions.length / 3;
  const side = Math.ceil((2 * radius) / pixel) + 1;
  const [seen, facing, heights] = [0, 1, 2].map(() => new Float32Array(count));
  const pixels = new Uint32Array(count);
  const highest = new Float32Array(side * side);
  const point = new Vector3();
  for (let turn = 0; turn < DIRECTIONS; turn++) {
    const up = directionOf(turn);
    const across = new Vector3(0, 1, 0).cross(up).normalize();
    const along = up.clone().cross(across);
    const column = (axis: Vector3): number => Math.floor((point.dot(axis) + radius) / pixel);
    highest.fill(-Infinity);
    for (let vertex = 0; vertex < count; vertex++) {
      point.fromArray(positions, 3 * vertex);
      pixels[vertex] = column(across) * side + column(along);
      heights[vertex] = point.dot(up);
      highest[pixels[vertex]] = Math.max(highest[pixels[vertex]], heights[vertex]);
    }
    for (let vertex = 0; vertex < count; vertex++) {
      const weight = Math.max(0, point.fromArray(normals, 3 * vertex).dot(up));
      facing[vertex] += weight;
      if (heights[vertex] > highest[pixels[vertex]] - 2.5 * pixel) seen[vertex] += weight;
    }
  }
  return seen.map((weight, vertex) => (facing[vertex] > 0 ? weight / facing[vertex] : 1));
}
