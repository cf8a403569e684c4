"""Writes the dumps of one tiny run with LAMMPS, and a VTKHDF file with virtual data sets with h5py.

In the run, 18 atoms drift and collide in a sheared periodic box, and cross it several times.
unwrapped.lammpstrj is LAMMPS's own account of their paths, against which the others are checked.
"""

import gzip
import os
from pathlib import Path

import h5py
import numpy as np
from lammps.core import lammps

DECK = """
units lj
lattice sc 0.5
region cell prism -1 2 0 3 0 2 0.7 -0.4 0.5
create_box 1 cell
create_atoms 1 box
mass 1 1
pair_style lj/cut 1.2
pair_coeff 1 1 1 1
velocity all create 0.3 7
velocity all set 3 -2 2.5 sum yes units box
fix move all nve
dump wrapped all custom 30 wrapped.lammpstrj id type element x y z vx vy vz
dump_modify wrapped element Ar time yes units yes
dump scaled all atom 30 scaled.dump
dump images all custom 150 images.dump id type xs ys zs ix iy iz
dump unwrapped all custom 30 unwrapped.lammpstrj id xu yu zu
dump_modify unwrapped format float %.10g
dump both all custom 30 scaled-unwrapped.dump id xsu ysu zsu
dump files all custom 150 files/dump.* id x y z xu yu zu
run 450
"""


# The images are not 0 at the first dump, and the box flips in xy and in xz.
FLIPS = """
region cell prism 0 2 0 2 0 2 0.8 0 0.7
create_box 1 cell
{atoms}
fix shear all deform 1 xy erate 0.7 xz erate -0.45 remap none
run 200
dump wrapped all custom 20 flips/wrapped.dump id x y z vx vy vz
dump_modify wrapped time yes
dump images all custom 20 flips/images.dump id x y z ix iy iz
run 300
"""
GENERAL = """
lattice custom 0.4 a1 1 0.6 0 a2 -0.8 1 0.3 a3 0.2 0.1 1.3 basis 0 0 0 triclinic/general
create_box 1 NULL 0 2 0 2 0 2
{atoms}
dump images all custom 50 general/images.dump id x y z ix iy iz
dump both all custom 50 general/both.dump id x y z xu yu zu
dump unwrapped all custom 50 general/unwrapped.dump id xu yu zu
dump_modify images triclinic/general yes
dump_modify both triclinic/general yes
dump_modify unwrapped triclinic/general yes
run 400
"""
ATOMS = """
create_atoms 1 box
mass 1 1
velocity all create 0.1 5
velocity all set 1 -2 1.5 sum yes units box
fix move all nve
"""


def boxes() -> None:
    """Needs LAMMPS of 2024 or later."""
    for folder, deck in {"flips": FLIPS, "general": GENERAL}.items():
        Path(folder).mkdir(exist_ok=True)
        solver = lammps(cmdargs=["-log", "none", "-screen", "none"])
        solver.commands_string("lattice sc 0.5" + deck.format(atoms=ATOMS))
        solver.close()


def dumps() -> None:
    Path("files").mkdir(exist_ok=True)
    solver = lammps(cmdargs=["-log", "none", "-screen", "none"])
    solver.commands_string(DECK)
    solver.close()
    for file in [Path("scaled.dump"), Path("scaled-unwrapped.dump")]:
        Path(f"{file}.gz").write_bytes(gzip.compress(file.read_bytes(), mtime=0))
        file.unlink()


def virtual() -> None:
    """Two ranks write three steps of four points each; the main file only points to them."""

    def start(file: h5py.File, parts: int) -> h5py.Group:
        root = file.create_group("VTKHDF")
        root.attrs["Type"] = np.bytes_("UnstructuredGrid")
        root.attrs["Version"] = [2, 0]
        root["NumberOfPoints"] = np.full(3 * parts, 4)
        root["Steps/Values"] = [0, 0.5, 1]
        root["Steps/PartOffsets"] = np.arange(3) * parts
        root["Steps/PointOffsets"] = np.arange(3) * 4 * parts
        return root

    layout = h5py.VirtualLayout((24, 3), "f8")
    for rank in range(2):
        name = f"run_part{rank}.vtkhdf"
        with h5py.File(name, "w") as file:
            points = [[4.0 * rank + i, step / 4, 0] for step in range(3) for i in range(4)]
            start(file, 1)["Points"] = points
        source = h5py.VirtualSource(name, "VTKHDF/Points", (12, 3))
        for step in range(3):
            row = 8 * step + 4 * rank
            layout[row : row + 4] = source[4 * step : 4 * step + 4]
    with h5py.File("run.vtkhdf", "w") as file:
        start(file, 2).create_virtual_dataset("Points", layout)


if __name__ == "__main__":
    home = Path(__file__).resolve().parent
    for folder, make in [("lammps", dumps), ("lammps", boxes), ("virtual", virtual)]:
        (home / folder).mkdir(exist_ok=True)
        os.chdir(home / folder)
        make()
