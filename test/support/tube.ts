import { type Atom, type Molecule, moleculeOf } from '../../core/molecule.ts';

/** Five rings of atoms from z = -5 to 5 around x = 1, y = -2, with `charge` e spread over them. */
export function tube(charge = 0, ringRadius = 4.5, extra: readonly Atom[] = []): Molecule {
  const atoms = Array.from({ length: 60 }, (_, atom) => {
    const angle = (Math.PI * atom) / 6;
    const z = 2.5 * Math.floor(atom / 12) - 5;
    const position = [1 + ringRadius * Math.cos(angle), -2 + ringRadius * Math.sin(angle), z];
    return { position, charge: charge / 60, radius: 2 };
  });
  return moleculeOf([...atoms, ...extra]);
}
