"""Writes the run of make.py in the layouts of solvers: XDMF, Gadget, SWIFT and LS-DYNA."""

import os
from pathlib import Path

import h5py
import numpy as np
from make import ORDERS, START, TIMES, VELOCITY, position


def item(dimensions: str, text: str, more: str = 'Format="HDF"') -> str:
    return f'<DataItem Dimensions="{dimensions}" {more}>{text}</DataItem>'


def attribute(name: str, data: str, centre: str = "Node") -> str:
    kind = "Vector" if name == "velocity" else "Scalar"
    return f'<Attribute Name="{name}" AttributeType="{kind}" Center="{centre}">{data}</Attribute>\n'


def save(file: str, grids: list[str], head: str = "", before: str = "") -> None:
    Path(file).write_text(
        f'{head}<Xdmf Version="2.0" xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>{before}\n'
        '<Grid GridType="Collection" CollectionType="Temporal">\n'
        + "".join(f'<Grid><Time Value="{t}"/>\n{g}</Grid>\n' for t, g in zip(TIMES, grids))
        + "</Grid></Domain></Xdmf>\n"
    )


def xdmf_files() -> None:
    """A file for each step, as miluphcuda writes. Its script lists `p` and forgets `m`."""
    Path("xdmf-files").mkdir(exist_ok=True)
    grids = []
    for step in range(3):
        name = f"impact.{step:04d}.h5"
        with h5py.File(f"xdmf-files/{name}", "w") as file:
            file["x"], file["v"], file["m"] = position(step), VELOCITY, np.ones(12)
        grids.append(
            '<Topology TopologyType="Polyvertex" NodesPerElement="12"/>\n'
            f'<Geometry GeometryType="XYZ">{item("12 3", f" {name}:/x ")}</Geometry>\n'
            + attribute("velocity", item("12 3", f"{name}:/v"))
            + attribute("p", item("12 1", f"{name}:/p"))
        )
    save("xdmf-files/paraview.xdmf", grids, "\n")


def xdmf_slabs() -> None:
    """One file for all steps, with an entity, an include, a reference, slabs and a join."""
    Path("xdmf-slabs").mkdir(exist_ok=True)
    with h5py.File("xdmf-slabs/run.h5", "w") as file:
        file["x"] = [position(step)[rows] for step, rows in enumerate(ORDERS)]
        file.create_dataset("v", data=[VELOCITY[rows] for rows in ORDERS], compression="gzip")
    Path("xdmf-slabs/ids.bin").write_bytes((np.array(ORDERS) + 1).astype(">i4").tobytes())

    def column(source: str, step: int, axis: int) -> str:
        picks = item("3 3", f"{step} 0 {axis} 1 1 1 1 12 1", 'Format="XML"')
        return item("12", picks + source, 'ItemType="HyperSlab"')

    shared = item("3 12 3", "&heavy;:/x", 'Format="HDF" Name="x"')
    reference = '<DataItem Reference="XML">/Xdmf/Domain/DataItem[@Name="x"]</DataItem>'
    grids = []
    for step in range(3):
        x = "".join(column(reference, step, axis) for axis in range(3))
        v = "".join(column(item("3 12 3", "&heavy;:/v"), step, axis) for axis in range(3))
        binary = f'Format="Binary" NumberType="Int" Endian="Big" Seek="{48 * step}"'
        grids.append(
            '<xi:include xpointer="xpointer(/Xdmf/Domain/Topology)"/>\n'
            f'<Geometry GeometryType="X_Y_Z">{x}</Geometry>\n'
            + attribute(
                "velocity", item("12 3", v, 'ItemType="Function" Function="JOIN($0, $1, $2)"')
            )
            + attribute("id", item("12", "ids.bin", binary), "Cell")
        )
    head = '<?xml version="1.0"?>\n<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" [<!ENTITY heavy "run.h5">]>\n'
    topology = '<Topology TopologyType="Polyvertex" NumberOfElements="12" NodesPerElement="1"/>'
    save("xdmf-slabs/run.xmf", grids, head, shared + topology)


def swift() -> None:
    """Each snapshot is in two files, and the masses are in the header."""
    Path("swift").mkdir(exist_ok=True)
    for step, order in enumerate(ORDERS):
        for part, rows in enumerate([order[:5], order[5:]]):
            with h5py.File(f"swift/snap_{step:04d}.{part}.hdf5", "w") as file:
                header = file.create_group("Header").attrs
                header["Time"], header["NumFilesPerSnapshot"] = [TIMES[step]], [2]
                header["NumPart_ThisFile"] = [len(rows), 0, 0, 0, 0, 0]
                header["NumPart_Total"] = np.array([12, 0, 0, 0, 0, 0], "u4")
                header["MassTable"] = [0.25, 0, 0, 0, 0, 0]
                gas = file.create_group("PartType0")
                gas["Coordinates"], gas["ParticleIDs"] = position(step)[rows], rows.astype("u8")
                gas.create_dataset(
                    "Velocities", data=VELOCITY[rows], dtype="f4", shuffle=True, fletcher32=True
                )
                file["GasParticles"] = h5py.SoftLink("/PartType0")


def gadget(folder: str, order: str, real: str, labelled: bool) -> None:
    """Particles 0 to 7 are gas of mass 1 + i, and the others of type 1 and mass 1/4."""

    def record(data: bytes) -> bytes:
        size = np.array([len(data)], order + "u4").tobytes()
        return size + data + size

    Path(folder).mkdir(exist_ok=True)
    for step, shuffled in enumerate(ORDERS):
        rows = shuffled[np.argsort(shuffled >= 8, kind="stable")]
        counts = np.array([8, 4, 0, 0, 0, 0], order + "u4").tobytes()
        reals = np.array([0, 0.25, 0, 0, 0, 0, TIMES[step], 0], order + "f8").tobytes()
        files = np.array([0, 1], order + "u4").tobytes()
        blocks = {"HEAD": (counts + reals + bytes(8) + counts + files).ljust(256, b"\0")}
        arrays = {"POS": position(step)[rows], "VEL": VELOCITY[rows], "ID": rows}
        for name, values in {**arrays, "MASS": 1 + rows[:8], "U": step * rows[:8]}.items():
            blocks[name] = values.astype(order + ("u4" if name == "ID" else real)).tobytes()
        with open(f"{folder}/snapshot_{step:03d}", "wb") as file:
            for name, data in blocks.items():
                size = np.array([len(data) + 8], order + "u4").tobytes()
                file.write(record(name.ljust(4).encode() + size) * labelled + record(data))


def d3plot(folder: str, order: str, word: int, flags: list[int]) -> None:
    """Part 30 is two bricks on the run's points, of mass 16. The second erodes in the last state.

    Part 7 is three SPH particles of mass 1/2 above them, of which the first is deleted then.
    Part 9 is a shell without mass. Each state but the first has a file of its own.
    """
    whole, real = f"{order}i{word}", f"{order}f{word}"
    control = np.zeros(128, whole)
    words = {11: 1, 15: 4, 16: 19, 17: 6, 18: 27, 19: 10, 20: 1, 21: 1, 23: 2, 27: 7, 31: 1, 33: 5}
    words.update({36: -10003, 37: 3, 39: 16 + 19 + 3 + 9, 51: 3, 57: 64})
    control[list(words)] = list(words.values())
    extra = np.array([[i, 0, 5] for i in range(3)] + [[i % 2, i // 2, -9] for i in range(4)])
    start, velocity = np.r_[START, extra], np.r_[VELOCITY, np.tile([0, 0, -2], (7, 1))]
    brick = np.array([1, 2, 5, 4, 7, 8, 11, 10])
    numbering = [-1, 0, 0, 0, 0, 19, 2, 0, 1, 0, 0, 0, 0, 3, 0, 3, *range(101, 120), 1, 2, 3]
    numbering += [30, 7, 9, 7, 9, 30, 2, 3, 1]
    elements = [*brick, 1, *(brick + 1), 1, 16, 17, 19, 18, 3]
    mark = np.array([-999999], real)
    head = [control, np.array(flags, whole), start.astype(real)]
    head += [np.array([*elements, *numbering, 15, 2, 13, 2, 14, 2], whole), mark]
    head += [np.array([90000], whole), np.frombuffer(b"title".ljust(72), "u1"), mark]
    states = []
    for step, time in enumerate(TIMES):
        overall = np.r_[np.zeros(21), 16, 1.5, 1e-24, np.zeros(3)]
        alive = [1, step < 2, 3]
        records = [
            [-2 if step == 2 and i == 0 else 2, 0.6, 10 * step + i]
            + [0] * (10 + abs(flags[8]))
            + [0.5]
            + [-3] * sum(flags[10:])
            for i in (2, 0, 1)
        ]
        nodes = np.r_[(start + time * velocity).ravel(), np.full(19, 77), velocity.ravel()]
        states.append(
            np.r_[time, overall, nodes, np.ones(19), alive, np.ravel(records)].astype(real)
        )
    Path(folder).mkdir(exist_ok=True)
    for name, blocks in {
        "d3plot": [*head, states[0], mark],
        "d3plot99": [states[1], mark],
        "d3plot100": [states[2], mark],
    }.items():
        data = b"".join(block.tobytes() for block in blocks)
        Path(folder, name).write_bytes(data + bytes(-len(data) % (512 * word)))


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    xdmf_files()
    xdmf_slabs()
    swift()
    gadget("gadget-1", "<", "f4", labelled=False)
    gadget("gadget-2", ">", "f8", labelled=True)
    d3plot("d3plot-single", "<", 4, [11, 1, 1, 6, 1, 1, 1, 1, 6, 1, 1])
    d3plot("d3plot-double", ">", 8, [10, 1, 1, 6, 1, 1, 1, 1, 12, 1])
