"""What a study takes for a structure. Another package's object is known by its class's module."""

import io
import os
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ._call import path_of, warn
from ._errors import InputError
from ._molecule import Molecule, molecule_message

Source: TypeAlias = str | os.PathLike[str] | bytes | Molecule | Any
"""A path, an open file or its content, a `Molecule`, or an object of MDAnalysis, ParmEd, OpenMM or RDKit."""

_ANGSTROMS_PER_NM = 10


class OpenMMSystem(NamedTuple):
    """OpenMM keeps names, parameters and positions apart. Bare positions are in nm, as it has them."""

    topology: Any
    system: Any
    positions: Any


def _unless_all_zero(values: Any) -> Any:
    """Structures that were read without parameters have zeros for them."""
    return values if values is not None and np.any(values) else None


def _from_mdanalysis(given: Any) -> Molecule:
    atoms = given.atoms
    if not hasattr(atoms.universe, "trajectory"):
        raise InputError("the Universe has no positions; load coordinates into it")
    # MDAnalysis 2.8 moved its tables.
    tables = sys.modules.get("MDAnalysis.guesser.tables") or sys.modules["MDAnalysis.topology.tables"]
    numbers = tables.SYMB2Z if hasattr(atoms, "elements") else None
    bonds = None
    if hasattr(atoms, "bonds"):
        places = np.full(len(atoms.universe.atoms), -1)
        places[atoms.indices] = np.arange(len(atoms))
        bonds = places[atoms.intra_bonds.indices].reshape(-1, 2)
    residue_numbers = getattr(atoms, "resids", None)
    if residue_numbers is not None and hasattr(atoms, "icodes"):
        residue_numbers = [
            f"{number}{code}" for number, code in zip(residue_numbers, atoms.icodes, strict=True)
        ]
    return Molecule(
        atoms.positions,
        getattr(atoms, "charges", None),
        getattr(atoms, "radii", None),
        names=getattr(atoms, "names", None),
        residue_names=getattr(atoms, "resnames", None),
        residue_numbers=residue_numbers,
        chains=getattr(atoms, "chainIDs", getattr(atoms, "segids", None)),
        elements=numbers and [numbers.get(symbol.capitalize(), 0) for symbol in atoms.elements],
        bonds=bonds,
    )


def _from_parmed(structure: Any) -> Molecule:
    if structure.coordinates is None:
        raise InputError("the ParmEd structure has no positions; load it with xyz=")
    atoms = structure.atoms
    residues = [atom.residue for atom in atoms]
    radii = _unless_all_zero([atom.solvent_radius for atom in atoms])
    charges = np.array([atom.charge or 0.0 for atom in atoms])
    # A PDB file gives formal charges at most.
    has_parameters = radii is not None or any(atom.type for atom in atoms) or np.any(charges % 1)
    is_numbered = type(structure).__name__ == "Structure" and all(each.number != -1 for each in residues)
    return Molecule(
        structure.coordinates,
        charges if has_parameters else None,
        radii,
        names=[atom.name for atom in atoms],
        residue_names=[residue.name for residue in residues],
        residue_numbers=[
            f"{each.number}{each.insertion_code}" if is_numbered else each.idx + 1 for each in residues
        ],
        chains=[residue.chain for residue in residues],
        elements=[max(atom.atomic_number, 0) for atom in atoms],
        bonds=[(bond.atom1.idx, bond.atom2.idx) for bond in structure.bonds],
    )


def _openmm_parameter(system: Any, force_name: str, column: int) -> Any:
    force = next((each for each in system.getForces() if type(each).__name__ == force_name), None)
    if force is None:
        return None
    return [force.getParticleParameters(at)[column] for at in range(force.getNumParticles())]


def _from_openmm(given: Any) -> Molecule:
    if not hasattr(given, "topology"):
        raise InputError(
            f"an OpenMM {type(given).__name__} is not a whole structure; give a Simulation, a PDBFile, "
            "a Modeller or bjerrum.OpenMMSystem(topology, system, positions)"
        )
    is_simulation = hasattr(given, "context")
    positions = (
        given.context.getState(getPositions=True).getPositions(True) if is_simulation else given.positions
    )
    charges = radii = None
    if hasattr(given, "system"):
        charges = _openmm_parameter(given.system, "NonbondedForce", 0)
        radii = _openmm_parameter(given.system, "GBSAOBCForce", 1)
        if charges is None:
            raise InputError("the OpenMM system has no NonbondedForce to give the charges")
    atoms = list(given.topology.atoms())
    has_unit = any(hasattr(each, "unit") for each in (positions, *positions[:1]))
    return Molecule(
        positions if has_unit else np.array(positions) * _ANGSTROMS_PER_NM,
        charges,
        radii,
        names=[atom.name for atom in atoms],
        residue_names=[atom.residue.name for atom in atoms],
        residue_numbers=[f"{atom.residue.id}{atom.residue.insertionCode}" for atom in atoms],
        chains=[atom.residue.chain.id for atom in atoms],
        elements=[atom.element.atomic_number if atom.element else 0 for atom in atoms],
        bonds=[(first.index, second.index) for first, second in given.topology.bonds()],
    )


_RDKIT_CHARGES = ("PartialCharge", "_TriposPartialCharge", "_GasteigerCharge")


def _file_of_rdkit(mol: Any) -> dict[str, str]:
    """With every conformer. A chain of residues is a structure to prepare, and anything else a ligand."""
    chem = sys.modules["rdkit.Chem"]
    residues = [atom.GetPDBResidueInfo() for atom in mol.GetAtoms()]
    if len({each.GetResidueNumber() for each in residues if each}) > 1:
        return {"name": "molecule.pdb", "content": chem.MolToPDBBlock(mol)}
    records = (f"{chem.MolToMolBlock(mol, confId=each.GetId())}$$$$\n" for each in mol.GetConformers())
    return {"name": "molecule.sdf", "content": "".join(records)}


def _from_rdkit(mol: Any) -> Molecule | dict[str, str]:
    if mol.GetNumConformers() == 0 or not mol.GetConformer().Is3D():
        raise InputError("the RDKit molecule has no 3D conformer; call AllChem.EmbedMolecule on it")
    atoms = list(mol.GetAtoms())
    key = next((key for key in _RDKIT_CHARGES if all(atom.HasProp(key) for atom in atoms)), None)
    if key is None or any(atom.GetTotalNumHs() for atom in atoms):
        return _file_of_rdkit(mol)
    if mol.GetNumConformers() > 1:
        warn(["the RDKit molecule has charges and several conformers, of which only the first is read"], ())
    return Molecule(
        mol.GetConformer().GetPositions(),
        [float(atom.GetProp(key)) for atom in atoms],
        names=[f"{atom.GetSymbol()}{atom.GetIdx() + 1}" for atom in atoms],
        elements=[atom.GetAtomicNum() for atom in atoms],
        bonds=[(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in mol.GetBonds()],
    )


_ADAPTERS: dict[str, Callable[[Any], Molecule | dict[str, str]]] = {
    "MDAnalysis": _from_mdanalysis,
    "parmed": _from_parmed,
    "openmm": _from_openmm,
    "rdkit": _from_rdkit,
}


def _adapted(source: object) -> Molecule | dict[str, str]:
    if isinstance(source, Molecule):
        return source
    if isinstance(source, OpenMMSystem):
        return _from_openmm(source)
    packages = (each.__module__.partition(".")[0] for each in type(source).__mro__)
    adapt = next((_ADAPTERS[package] for package in packages if package in _ADAPTERS), None)
    wanted = "a path, a file, a bjerrum.Molecule, or an MDAnalysis, ParmEd, OpenMM or RDKit molecule"
    refusal = InputError(f"a structure must be {wanted}, found {type(source).__name__}")
    if adapt is None:
        raise refusal
    try:
        return adapt(source)
    except AttributeError as error:
        raise refusal from error


def source_message(source: Source) -> object:
    """As the library's `MoleculeSource`."""
    if isinstance(source, io.IOBase):
        content = source.read()
        source = content.encode() if isinstance(content, str) else content
    if isinstance(source, str) and "\n" in source.strip():
        source = source.encode()
    if isinstance(source, (str, os.PathLike)):
        return path_of(source)
    if isinstance(source, (bytes, bytearray)):
        return np.frombuffer(bytes(source), np.uint8)
    adapted = _adapted(source)
    return molecule_message(adapted) if isinstance(adapted, Molecule) else adapted
