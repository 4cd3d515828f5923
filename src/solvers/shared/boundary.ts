import type { Model } from '../../../core/model.ts';

/** The objection of a solver whose equations live on the surface alone. */
export function boundaryObjection({ nonlinear, stern, kappa }: Model): string | undefined {
  if (nonlinear) return 'solves only the linear equation, not --nonlinear';
  return stern > 0 && kappa > 0 ? 'has no ion-exclusion layer (--stern)' : undefined;
}

/** Of a solver on triangles: the shape, and the charges' tree. */
export const TRIANGLES_BYTES_PER_ATOM = 1000;
