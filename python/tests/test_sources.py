"""Other packages' objects give the energy of the file that they were read from."""

import io
from pathlib import Path

import bjerrum
import MDAnalysis
import openmm
import parmed
import pytest
from openmm import app, unit
from rdkit import Chem
from rdkit.Chem import AllChem
from support import COORDINATES, EXAMPLES, PEPTIDES, QUICK, TOPOLOGY

pytestmark = pytest.mark.filterwarnings("ignore")


def polar(source: object, **options: object) -> float:
    return bjerrum.solvate(source, **QUICK, **options).energy.polar


def test_mdanalysis() -> None:
    universe = MDAnalysis.Universe(PEPTIDES)
    assert polar(universe) == pytest.approx(polar(PEPTIDES), rel=1e-4)
    parts = [segment.atoms for segment in universe.segments]
    binding = bjerrum.bind(PEPTIDES, chains=["A", "B"], **QUICK).binding.total
    assert bjerrum.bind(universe, parts, **QUICK).binding.total == pytest.approx(binding, abs=1e-2)


def test_a_topology_without_radii_gets_a_set() -> None:
    universe = MDAnalysis.Universe(TOPOLOGY, COORDINATES)
    assert polar(universe) == pytest.approx(polar(TOPOLOGY, radii="mbondi2"), rel=1e-4)
    assert polar(universe, radii="parse") == pytest.approx(polar(TOPOLOGY, radii="parse"), rel=1e-4)


def test_parmed() -> None:
    assert polar(parmed.load_file(str(PEPTIDES))) == pytest.approx(polar(PEPTIDES), rel=1e-4)
    prmtop, positions = app.AmberPrmtopFile(str(TOPOLOGY)), app.AmberInpcrdFile(str(COORDINATES)).positions
    structure = parmed.openmm.load_topology(prmtop.topology, prmtop.createSystem(), xyz=positions)
    assert polar(structure) == pytest.approx(polar(TOPOLOGY, radii="mbondi2"), rel=1e-4)


def test_openmm() -> None:
    prmtop, positions = app.AmberPrmtopFile(str(TOPOLOGY)), app.AmberInpcrdFile(str(COORDINATES)).positions
    system = prmtop.createSystem()
    simulation = app.Simulation(prmtop.topology, system, openmm.VerletIntegrator(0.001))
    simulation.context.setPositions(positions)
    expected = pytest.approx(polar(TOPOLOGY, radii="mbondi2"), rel=1e-4)
    assert polar(simulation) == expected
    assert polar(bjerrum.OpenMMSystem(prmtop.topology, system, positions)) == expected
    assert polar(bjerrum.OpenMMSystem(prmtop.topology, system, list(positions))) == expected
    with pytest.raises(bjerrum.InputError, match="not a whole structure"):
        polar(system)


@pytest.mark.parametrize("read", [MDAnalysis.Universe, parmed.load_file, app.PDBFile, Chem.MolFromPDBFile])
def test_a_structure_without_charges_is_prepared(read: type) -> None:
    path = str(EXAMPLES / "peptides.pdb")
    assert polar(read(path)) == pytest.approx(polar(path), rel=1e-4)


def test_rdkit() -> None:
    acetate = Chem.AddHs(Chem.MolFromSmiles("CC(=O)[O-]"))
    with pytest.raises(bjerrum.InputError, match="no 3D conformer"):
        polar(acetate)
    AllChem.EmbedMolecule(acetate, randomSeed=1)
    as_file = f"{Chem.MolToMolBlock(acetate)}$$$$\n".encode()
    assert polar(acetate) == polar(as_file)
    assert bjerrum.inspect(Chem.RemoveHs(acetate)).atoms == 7
    AllChem.ComputeGasteigerCharges(acetate)
    charges = [atom.GetDoubleProp("_GasteigerCharge") for atom in acetate.GetAtoms()]
    mbondi2 = [1.7, 1.7, 1.5, 1.5, 1.2, 1.2, 1.2]
    same = bjerrum.Molecule(acetate.GetConformer().GetPositions(), charges, mbondi2)
    assert polar(acetate) == pytest.approx(polar(same))


def test_rdkits_conformers_are_poses() -> None:
    ethanol = Chem.AddHs(Chem.MolFromSmiles("CCO"))
    AllChem.EmbedMultipleConfs(ethanol, 2, randomSeed=1)
    ranking = bjerrum.screen(bjerrum.Molecule([[8, 0, 0]], 1, 2), ethanol, **QUICK).ranking
    assert sorted(ranking["index"]) == [1, 2]


def test_openmms_quantities_keep_their_units() -> None:
    pair = [[0, 0, 0], [0.3, 0, 0]] * unit.nanometer
    molecule = bjerrum.Molecule(pair, [1, -1] * unit.elementary_charge, [0.2 * unit.nanometer] * 2)
    assert (molecule.positions[1, 0], *molecule.radii) == pytest.approx((3, 2, 2))


def test_a_molecule_that_the_box_has_split_is_named() -> None:
    universe = MDAnalysis.Universe(TOPOLOGY, COORDINATES)
    universe.atoms[0].position += [30, 0, 0]
    with pytest.warns(bjerrum.BjerrumWarning, match="split by a periodic box"):
        bjerrum.inspect(universe)


def test_a_file_may_be_open_or_read_or_in_the_home_folder(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("HOME", str(EXAMPLES))
    text = PEPTIDES.read_text()
    with PEPTIDES.open("rb") as file:
        for source in (file, io.StringIO(text), text, Path("~/peptides.pqr")):
            assert bjerrum.inspect(source).atoms == 95


def test_anything_else_is_refused() -> None:
    for thing in (3, None, Chem.Atom(6)):
        with pytest.raises(bjerrum.InputError, match="a structure must be a path"):
            polar(thing)
