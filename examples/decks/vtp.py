"""Writes the frames of the decks, with NumPy alone."""
from pathlib import Path

import numpy as np


def write_frame(path: Path, time: float, points: np.ndarray, arrays: dict[str, np.ndarray]) -> None:
    offset = 0

    def tag(name: str, a: np.ndarray) -> str:
        nonlocal offset
        kind = "Float32" if a.dtype.kind == "f" else "Int32"
        width = a.shape[1] if a.ndim == 2 else 1
        text = (
            f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{width}" '
            f'format="appended" offset="{offset}"/>\n'
        )
        offset += 8 + a.nbytes
        return text

    point_data = "".join(tag(name, a) for name, a in arrays.items())
    head = (
        '<?xml version="1.0"?>\n<VTKFile type="PolyData" version="1.0" '
        'byte_order="LittleEndian" header_type="UInt64">\n<PolyData>\n<FieldData>'
        '<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">'
        f'{time!r}</DataArray></FieldData>\n<Piece NumberOfPoints="{len(points)}">\n'
        f"<PointData>\n{point_data}</PointData>\n<Points>{tag('Points', points)}</Points>\n"
        '</Piece>\n</PolyData>\n<AppendedData encoding="raw">\n_'
    )
    with path.open("wb") as out:
        out.write(head.encode())
        for a in [*arrays.values(), points]:
            out.write(np.uint64(a.nbytes).tobytes() + a.tobytes())
        out.write(b"\n</AppendedData>\n</VTKFile>\n")


def write_index(path: Path, entries: list[tuple[float, str]]) -> None:
    """Lists each time's file. Written last, it shows that a run is whole."""
    sets = "".join(f'<DataSet timestep="{time!r}" file="{name}"/>\n' for time, name in entries)
    path.write_text(
        '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n'
        f"{sets}</Collection>\n</VTKFile>\n"
    )
