"""A molecule in memory."""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._errors import InputError
from ._records import Array


def _bare(given: Any) -> Any:
    """OpenMM's quantities, in Å and e. NumPy would drop their unit, and so take nm for Å."""
    units = sys.modules.get("openmm.unit")
    if units is None:
        return given
    if units.is_quantity(given):
        is_length = given.unit.is_compatible(units.angstrom)
        return given.value_in_unit(units.angstrom if is_length else units.elementary_charge)
    return [_bare(each) for each in given] if isinstance(given, (list, tuple)) else given


def array_of(name: str, given: ArrayLike, shape: tuple[int, ...], dtype: DTypeLike = np.float64) -> Array:
    """A read-only copy. A length of −1 in `shape` stands for any, and one number serves for a whole row."""
    try:
        array = np.array(_bare(given), dtype=dtype)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None
    if array.ndim == 0 and len(shape) == 1:
        array = np.full(shape, array)
    if array.size == 0 and -1 in shape:
        array = array.reshape(0, *shape[1:])
    if array.ndim != len(shape) or any(
        want not in (-1, has) for want, has in zip(shape, array.shape, strict=True)
    ):
        raise InputError(f"{name} must have the shape {str(shape).replace('-1', 'n')}, found {array.shape}")
    array.flags.writeable = False
    return array


def _labels_of(name: str, given: Iterable[object] | None, count: int) -> tuple[str, ...]:
    if given is None or isinstance(given, str):
        given = [given or ""] * count
    labels = tuple(str(label).strip() for label in given)
    if len(labels) != count:
        raise InputError(f"{name} must have an entry for each of the {count} atoms, found {len(labels)}")
    return labels


class Molecule:
    """Charged balls. The arrays are copied, and one value serves for all atoms.

    Parameters
    ----------
    positions
        A row of x, y, z for each atom, Å.
    charges
        e. Without them the atoms are prepared as those of a PDB file are, by their names.
    radii
        Å. Without them a topology's radii are given by the elements and the bonds.
    names, residue_names, residue_numbers, chains
        For each atom, where results by residue or a choice of chains are wanted.
    elements
        Atomic numbers.
    bonds
        A row of two atoms, counted from 0, for each covalent bond.
    """

    def __init__(
        self,
        positions: ArrayLike,
        charges: ArrayLike | None = None,
        radii: ArrayLike | None = None,
        *,
        names: Iterable[str] | None = None,
        residue_names: Iterable[str] | None = None,
        residue_numbers: Iterable[int | str] | None = None,
        chains: Iterable[str] | None = None,
        elements: ArrayLike | None = None,
        bonds: ArrayLike | None = None,
    ) -> None:
        self.positions = array_of("positions", positions, (-1, 3))
        count = len(self.positions)
        self.charges = None if charges is None else array_of("charges", charges, (count,))
        self.radii = None if radii is None else array_of("radii", radii, (count,))
        self.elements = None if elements is None else array_of("elements", elements, (count,), np.uint8)
        self.bonds = None if bonds is None else array_of("bonds", bonds, (-1, 2), np.int32)
        self.names = _labels_of("names", names, count)
        self.residue_names = _labels_of("residue_names", residue_names, count)
        self.residue_numbers = _labels_of("residue_numbers", residue_numbers, count)
        self.chains = _labels_of("chains", chains, count)
        if self.bonds is not None and ((self.bonds < 0) | (self.bonds >= count)).any():
            raise InputError(f"bonds must join atoms from 0 to {count - 1}")
        if charges is None and (radii is not None or not all(self.names)):
            raise InputError("give charges, or else the names of atoms and residues and no radii")

    def __len__(self) -> int:
        return len(self.positions)

    def __repr__(self) -> str:
        return f"<Molecule of {len(self)} atoms>"


def molecule_message(molecule: Molecule) -> dict[str, Any]:
    """As the library's `Molecule`, without the arrays that are not known."""
    labels = {
        "names": molecule.names,
        "residueNames": molecule.residue_names,
        "residueNumbers": molecule.residue_numbers,
        "chains": molecule.chains,
    }
    parts = {name: getattr(molecule, name) for name in ("positions", "charges", "radii", "elements", "bonds")}
    known = {name: array for name, array in parts.items() if array is not None}
    is_labelled = any(map(any, labels.values()))
    return {"atomCount": len(molecule), **known, **({"labels": labels} if is_labelled else {})}


def molecule_from(message: dict[str, Any]) -> Molecule:
    labels = message.get("labels", {})
    return Molecule(
        message["positions"].reshape(-1, 3),
        message["charges"],
        message["radii"],
        names=labels.get("names"),
        residue_names=labels.get("residueNames"),
        residue_numbers=labels.get("residueNumbers"),
        chains=labels.get("chains"),
        elements=message.get("elements"),
        bonds=message["bonds"].reshape(-1, 2) if "bonds" in message else None,
    )
