import inspect
import pickle
import re
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any

import bjerrum
import numpy as np
import pandas
import pytest
from support import (
    COORDINATES,
    COULOMB,
    EXAMPLES,
    ION,
    PEPTIDES,
    QUICK,
    ROOT,
    TOPOLOGY,
    command,
    command_json,
    without_times,
)

pytestmark = pytest.mark.filterwarnings("ignore::bjerrum.BjerrumWarning")

DECK = """read mol pqr ion.pqr end
elec mg-auto mol 1 lpbe pdie 1 sdie 80 end elec mg-auto mol 1 lpbe pdie 1 sdie 1 end
print elecEnergy 1 - 2 end"""

RUNS: dict[str, tuple[list[object], dict[str, Any]]] = {
    "solvate": ([PEPTIDES], {"eps_in": 2, "by_atom": True}),
    "potential": ([PEPTIDES], {"atoms": "all", "field": True, "by_residue": True}),
    "bind": ([PEPTIDES], {"chains": "A,B"}),
    "pka": ([EXAMPLES / "peptides-protonated.pqr", PEPTIDES], {}),
    "transport": (["ion.pqr"], {"membrane": "-2,2", "pore_radius": 7, "margin": 4}),
    "relax": ([TOPOLOGY], {"steps": 1}),
    "dynamics": ([TOPOLOGY], {"steps": 2}),
    "interactions": ([PEPTIDES], {"sites": 5}),
    **{name: ([PEPTIDES], {}) for name in ("inspect", "surface", "compare", "symmetry", "forces")},
    "mmpbsa": (
        [EXAMPLES / "peptides.tpr"],
        {"coordinates": EXAMPLES / "peptides.xtc", "frames": "1-2", "chains": "A,B"},
    ),
    "screen": ([PEPTIDES, "guest.pqr"], {}),
    "scan": ([PEPTIDES], {"chains": "A,B", "mutate": "A:R20A"}),
    "apbs": (["deck.in"], {}),
}
"""Operands and options, by study. A study that is not here is tried on the peptides."""

STUDIES = [name for name in bjerrum._studies.__all__ if name != "create_stepper"]


def test_the_package_is_the_installed_wheel() -> None:
    assert ROOT not in Path(bjerrum.__file__).parents
    assert bjerrum.__version__ == command("--version").strip()


def test_every_command_but_the_drivers_is_a_function() -> None:
    listed = command("--help").split("Example:")[0]
    assert set(re.findall(r"^  (\w+)", listed, re.MULTILINE)) - {"batch", "web"} == set(STUDIES)


@pytest.mark.parametrize("name", STUDIES)
def test_a_study_gives_what_its_command_prints(
    name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    Path("ion.pqr").write_text("ATOM 1 C ALA 1 0 0 0 0.5 2\n")
    Path("guest.pqr").write_text("ATOM 1 C LIG 1 90.0 0 0 0.5 2\n")
    Path("deck.in").write_text(DECK)
    study = getattr(bjerrum, name)
    parameters = inspect.signature(study).parameters.values()
    operands, options = RUNS.get(
        name, ([PEPTIDES for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD], {})
    )
    options = {**QUICK, **options}
    flags = [
        f"--{key.replace('_', '-')}{'' if value is True else f'={value}'}" for key, value in options.items()
    ]
    try:
        result = study(*operands, **options)
    except bjerrum.InputError as refusal:
        if name in RUNS:
            raise
        pytest.skip(f"{name} needs an entry in RUNS: {refusal}")
    assert without_times(result.to_dict()) == without_times(command_json(name, *operands, *flags))
    assert all(hasattr(result, key) for key in inspect.get_annotations(type(result)))


def test_a_molecule_of_arrays_has_borns_energy() -> None:
    energy = bjerrum.solvate(ION, salt=0, threads=1).energy
    assert abs(energy.polar + COULOMB / 4 * (1 - 1 / 80)) <= energy.error
    assert energy.terms is None


def test_a_files_bytes_serve_as_its_path_does() -> None:
    assert bjerrum.inspect(PEPTIDES.read_bytes()).net_charge == bjerrum.inspect(PEPTIDES).net_charge


def test_options_may_be_given_in_pythons_own_ways() -> None:
    for ions in ("2:0.05,-1:0.1", {2: 0.05, -1: 0.1}, [(2, 0.05), (-1, 0.1)]):
        result = bjerrum.potential(ION, ions=ions, at=[3, 0, 0], units="kJ", **QUICK)
        assert (result.model.salt, len(result.points)) == (pytest.approx(0.15), 1)
        assert result.units.energy == "kJ/mol"
    [topology], options = RUNS["mmpbsa"]
    result = bjerrum.mmpbsa(topology, **{**options, **QUICK, "frames": range(1, 4, 2)})
    assert list(result.frames["frame"]) == [1, 3]
    assert len(bjerrum.surface([ION, ION], **QUICK).molecules) == 2


def test_the_help_names_each_option_with_its_default() -> None:
    assert "eps_in" in inspect.signature(bjerrum.solvate).parameters
    assert re.search(r"eps_out\s+dielectric constant of the solvent \(default: 80\)", bjerrum.solvate.__doc__)


def test_forces_and_matrices_are_arrays() -> None:
    forces = bjerrum.forces(PEPTIDES, **QUICK)
    assert forces.forces.shape == forces.parts.reaction_field.shape == (forces.input.atoms, 3)
    for sites in (2, 5):
        assert bjerrum.interactions(PEPTIDES, sites=sites, **QUICK).reaction.shape == (sites, sites)


def test_a_map_is_an_array_over_x_y_z_and_no_file(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    dipole = bjerrum.Molecule([[0, 0, 0], [3, 1, 0]], [1, -1], [2, 2])
    result = bjerrum.potential(dipole, map=["potential", "dielectric"], margin=3, solver="bem", **QUICK)
    potential, dielectric = result.maps
    nodes = np.array([[0, 1, 2], [12, 0, 3]])
    direct = bjerrum.potential(dipole, at=potential.origin + potential.spacing * nodes, units="kt", **QUICK)
    assert potential.values[tuple(nodes.T)] == pytest.approx(direct.points["potential"], rel=1e-3)
    assert set(np.unique(dielectric.values)) == {1, 80}
    assert "in memory" in str(result)
    assert result.to_dict()["maps"][0]["values"]
    assert not list(tmp_path.iterdir())


def test_a_table_gives_rows_columns_and_a_data_frame() -> None:
    result = bjerrum.solvate(PEPTIDES, by_residue=True, **QUICK)
    table = result.by_residue
    assert table["polar"].sum() == pytest.approx(result.energy.polar)
    assert list(table.to_pandas()["polar"]) == [row.polar for row in table]
    assert pandas.DataFrame(table).equals(table.to_pandas())


def test_a_result_prints_as_the_command_and_survives_pickling() -> None:
    result = pickle.loads(pickle.dumps(bjerrum.inspect(PEPTIDES)))
    assert f"{result}\n" == command("inspect", PEPTIDES)


def test_a_notebook_gets_the_report_unless_the_file_has_changed(tmp_path: Path) -> None:
    path = tmp_path / "<b>.pqr"
    path.write_bytes(PEPTIDES.read_bytes())
    shown, kept, stale = (bjerrum.solvate(path, report=each, **QUICK) for each in (None, True, None))
    assert f"{-shown.energy.polar:.1f}"[:-1] in shown._repr_html_()
    path.write_text("")
    assert kept._repr_html_().startswith("<div><iframe")
    assert stale._repr_html_().startswith("<pre>")
    assert "<b>" not in kept._repr_html_() + stale._repr_html_()


def test_errors_are_typed_and_name_the_keywords(tmp_path: Path) -> None:
    for bad in (-1, float("nan"), "2"):
        with pytest.raises(bjerrum.InputError, match=r"^eps_in must be a number"):
            bjerrum.solvate(ION, eps_in=bad)
    with pytest.raises(bjerrum.OutOfMemoryError) as memory:
        bjerrum.solvate(PEPTIDES, max_memory="1M")
    assert memory.value.needed > memory.value.available
    path = tmp_path / "epsIn.pqr"
    path.write_text("ATOM 1 C ALA 1 0 0 0 1 2\nATOM 2 C ALA 1 0 0 3 1 -2\n")
    with pytest.raises(bjerrum.InputError, match=r"epsIn\.pqr") as refusal:
        bjerrum.solvate(path)
    copy = pickle.loads(pickle.dumps(refusal.value))
    assert (copy.file, copy.line) == (str(path), 2)
    with pytest.raises(bjerrum.InputError, match="standard input"):
        bjerrum.solvate("-")
    with pytest.raises(bjerrum.InputError, match=r"charges must have the shape \(1,\)"):
        bjerrum.Molecule([[0, 0, 0]], [1, 2], [2])


def test_warnings_and_failed_checks_point_at_the_callers_line() -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = bjerrum.symmetry(PEPTIDES, within=1e-12, **QUICK)
        bjerrum.inspect(bjerrum.Molecule([[0, 0, 0]], [0.5], elements=[8]))
    assert result.failures
    assert {each.category for each in caught} == {bjerrum.FailedCheckWarning, bjerrum.BjerrumWarning}
    assert {each.filename for each in caught} == {__file__}


def test_the_stepper_gives_the_forces_of_the_study_and_outlives_its_process() -> None:
    expected = bjerrum.forces(TOPOLOGY, threads=1)
    with bjerrum.create_stepper(TOPOLOGY, threads=1) as stepper:
        for _ in range(2):
            step = stepper.step(stepper.molecule.positions)
            assert step.forces == pytest.approx(expected.forces)
            bjerrum.shutdown()
        doubled = stepper.step(stepper.molecule.positions, 2 * stepper.molecule.charges)
        assert doubled.energy == pytest.approx(4 * expected.energy.polar, rel=1e-3)
    with pytest.raises(bjerrum.InputError, match="closed"):
        stepper.step(stepper.molecule.positions)


def test_the_example_drives_openmm() -> None:
    example = [sys.executable, ROOT / "python/examples/openmm_dynamics.py", TOPOLOGY, COORDINATES, "3"]
    energies = [float(line.split()[-2]) for line in subprocess.check_output(example, text=True).splitlines()]
    assert energies[0] == pytest.approx(bjerrum.forces(TOPOLOGY, threads=1).energy.polar, abs=1e-3)
    assert len(set(energies)) == 3
