// What a point on a mesh has in the place of the exact surface's normal and contacts.
import { cross, squared } from '../../core/geometry.as';
import { Span } from '../../core/parallel/span.as';
import { NONE } from '../constants';
import { SesTree } from '../exact/tree.as';
import { SesMesh } from '../mesh/topology.as';

/** A large triangle whose corners' normals lean farther from its own is a true facet, as of a cube: cos 30°. */
const SMOOTH_COSINE: f64 = 0.866;

/** One coordinate of twice a triangle's area times its normal. */
export function areaAcross(a: Span<f64>, b: Span<f64>, c: Span<f64>, axis: i32): f64 {
  return cross(a, b, c, (axis + 1) % 3, (axis + 2) % 3);
}

/** A mesh with its vertices' normals, and the atoms within it. */
@unmanaged
export class SesFacets {
  mesh: SesMesh;
  normals: Span<f64>;
  /** Å². A smaller triangle is below what the lattice resolves, and is taken as part of a smooth surface. */
  smallArea: f64;
  atoms: SesTree;
  atomBoxes: Span<f64>;

  /** Writes the unit normal at a point of a triangle: between those of its corners, or else its own. */
  writeNormal(triangle: i32, point: Span<f64>, normal: Span<f64>): void {
    const mesh = this.mesh;
    const a = mesh.point(3 * triangle);
    const b = mesh.point(3 * triangle + 1);
    const c = mesh.point(3 * triangle + 2);
    const x = areaAcross(a, b, c, 0);
    const y = areaAcross(a, b, c, 1);
    const z = areaAcross(a, b, c, 2);
    const doubleArea = sqrt(squared(x, y, z));
    let isFacet = false;
    normal.clear(3);
    for (let corner = 0; corner < 3; corner++) {
      const own = this.normals.from(3 * mesh.triangles[3 * triangle + corner]);
      const next = mesh.point(3 * triangle + ((corner + 1) % 3));
      const last = mesh.point(3 * triangle + ((corner + 2) % 3));
      const opposite =
        x * areaAcross(point, next, last, 0) +
        y * areaAcross(point, next, last, 1) +
        z * areaAcross(point, next, last, 2);
      const weight = doubleArea > 0 ? max(0, opposite) / (doubleArea * doubleArea) : 1;
      for (let axis = 0; axis < 3; axis++) normal[axis] += weight * own[axis];
      if (x * own[0] + y * own[1] + z * own[2] < SMOOTH_COSINE * doubleArea) isFacet = true;
    }
    const length = sqrt(squared(normal[0], normal[1], normal[2]));
    const isFlat = (isFacet && doubleArea > 2 * this.smallArea) || !(length > 0);
    for (let axis = 0; axis < 3; axis++) {
      if (!isFlat) normal[axis] /= length;
      else
        normal[axis] =
          doubleArea > 0
            ? areaAcross(a, b, c, axis) / doubleArea
            : this.normals[3 * mesh.triangles[3 * triangle] + axis];
    }
  }

  /** Writes the atom whose ball is nearest to a point as its only contact. */
  writeContacts(point: Span<f64>, contacts: Span<i32>): void {
    contacts[0] = this.atoms.nearestBall(this.atomBoxes, point[0], point[1], point[2]);
    contacts[1] = NONE;
    contacts[2] = NONE;
  }
}
