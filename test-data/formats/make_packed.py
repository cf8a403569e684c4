"""Writes what SWIFT does to save room or time: narrow numbers, lossy filters and virtual files."""

import os
from pathlib import Path

import h5py
import numpy as np
from h5py import h5d, h5p, h5s, h5t, h5z
from make import ORDERS, TIMES, VELOCITY, position


def real(size: int, exponent: int, mantissa: int, base: h5t.TypeID = h5t.IEEE_F32LE) -> h5t.TypeID:
    kind = base.copy()
    kind.set_fields(exponent + mantissa, mantissa, exponent, 0, mantissa)
    kind.set_precision(1 + exponent + mantissa)
    kind.set_size(size)
    kind.set_ebias(2 ** (exponent - 1) - 1)
    return kind


def whole(size: int, bits: int, offset: int, base: h5t.TypeID) -> h5t.TypeID:
    kind = base.copy()
    kind.set_precision(bits)
    kind.set_offset(offset)
    kind.set_size(size)
    return kind


def store(group: h5py.Group, name: str, values: np.ndarray, kind: h5t.TypeID, nbit: bool) -> None:
    options = h5p.create(h5p.DATASET_CREATE)
    options.set_obj_track_times(False)
    if nbit:
        options.set_chunk((5,))
        options.set_filter(h5z.FILTER_NBIT, h5z.FLAG_OPTIONAL, ())
    data = h5d.create(group.id, name.encode(), kind, h5s.create_simple((12,)), dcpl=options)
    data.write(h5s.ALL, h5s.ALL, values)


def numbers() -> None:
    """Beside each array NAME is `NAME as read`, in plain numbers, as the HDF5 library reads it."""
    reals = np.array([0, -1.5, 3.14159, 1e-6, 6e4, np.inf, np.nan, -2e-40, 7, 8, 9.25, -100])
    integers = np.arange(12) * 300 - 2000
    smooth = np.r_[0, np.sin(np.arange(11.0)) * 40]
    kinds = {
        "short": (reals, real(4, 8, 9)),
        "half": (reals, real(2, 5, 10)),
        "brain": (reals, real(2, 8, 7, h5t.IEEE_F32BE)),
        "wide": (reals, real(8, 11, 21, h5t.IEEE_F64LE)),
        "six": (np.arange(12) + 2**45, whole(6, 48, 0, h5t.STD_U64LE)),
        "shifted": (integers, whole(4, 13, 5, h5t.STD_I32BE)),
    }
    with h5py.File("packed.h5part", "w", libver="latest") as file:
        step = file.create_group("Step#0")
        step["x"] = np.arange(12.0)
        for name, (values, kind) in kinds.items():
            store(step, name, values, kind, nbit=False)
            store(step, name + " nbit", values, kind, nbit=True)
        for name, values, digits in [
            ("decimals", smooth, 3),
            ("single decimals", smooth.astype(">f4"), 2),
            ("too fine", smooth.astype("f4"), 9),
            ("offset", integers.astype("i2"), 0),
        ]:
            step.create_dataset(name, data=values, scaleoffset=digits, chunks=(5,))
    with h5py.File("packed.h5part", "r+") as file:
        step = file["Step#0"]
        for name in sorted(set(step) - {"x"}):
            values = np.empty(12)
            step[name].id.read(h5s.ALL, h5s.ALL, values)
            step[name + " as read"] = values
        unknown = step.create_dataset(
            "z0", (12,), "f4", compression=32015, allow_unknown_filter=True
        )
        unknown.id.write_direct_chunk((0,), bytes(8))


def distributed() -> None:
    """A folder for each snapshot, with its parts and a virtual file that the XDMF lists."""
    grids = ""
    for step, order in enumerate(ORDERS):
        name = f"snap_{step:04d}"
        Path("swift-distributed", name).mkdir(parents=True, exist_ok=True)
        layout = h5py.VirtualLayout((12, 3), "f8")
        for part, rows in [(".0", slice(0, 5)), (".1", slice(5, 12)), ("", None)]:
            path = f"swift-distributed/{name}/{name}{part}.hdf5"
            with h5py.File(path, "w", libver="latest") as file:
                file.create_group("Header").attrs.update(
                    Time=TIMES[step], NumFilesPerSnapshot=2 if rows else 1, NumPart_Total=[12]
                )
                gas = file.create_group("PartType0")
                if rows:
                    own = order[rows]
                    gas["Coordinates"], gas["Velocities"] = position(step)[own], VELOCITY[own]
                    gas["ParticleIDs"] = own
                    layout[rows] = h5py.VirtualSource(gas["Coordinates"])
                else:
                    gas.create_virtual_dataset("Coordinates", layout)
        grids += (
            f'<Grid><Time Value="{TIMES[step]}"/><Geometry><DataItem Dimensions="12 3" '
            f'Format="HDF">{name}/{name}.hdf5:/PartType0/Coordinates</DataItem></Geometry></Grid>\n'
        )
    Path("swift-distributed/snap.xmf").write_text(
        '<Xdmf><Domain><Grid GridType="Collection" CollectionType="Temporal">\n'
        f"{grids}</Grid></Domain></Xdmf>\n"
    )


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    numbers()
    distributed()
