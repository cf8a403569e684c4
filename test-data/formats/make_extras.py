"""Writes an H5Part file that has headers, data and links beside its steps."""

import os
from pathlib import Path

import h5py

if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    with h5py.File("extras.h5part", "w", libver="latest") as file:
        for step in ["Step#0", "Step#00"]:
            file[step + "/x"] = [0.0, 1.0]
            file[step].attrs.update(TimeValue=0.0, t=[4.0, 5.0])
        file.attrs.update(gravity=9.81, history=[0.0] * 40)
        file.create_group("Units").attrs["length"] = 1.0
        file["title"] = "a run"
        file["alias"] = h5py.SoftLink("/Step#0")
        file["circle"] = h5py.SoftLink("/circle")
        file["elsewhere"] = h5py.ExternalLink("run.h5part", "/")
        file["loop/energy"] = [1.0]
        file["loop/again"] = file["loop"]
        view = h5py.VirtualLayout((12,), "f8")
        view[:] = h5py.VirtualSource("run.h5part", "Step#9/x", (12,))
        file.create_group("views").create_virtual_dataset("x", view)
