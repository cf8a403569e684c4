"""Runs in pvbatch under MPI, for test_paraview.py: writes what a server of several ranks holds."""

import sys
from pathlib import Path

import numpy as np
from paraview import simple

import runs

made, out = map(Path, sys.argv[1:3])
simple.LoadPlugin(str(runs.HOME / "bridge-python/onlydense_paraview.py"), ns=vars(simple))


def save(name, source, time):
    merged = simple.MergeBlocks(Input=source, MergePoints=0)
    merged.UpdatePipeline(time)
    points, arrays, _ = runs.contents(simple.servermanager.Fetch(merged))
    np.savez(out / name, points=points, **arrays)


def error(simulation, model):
    opened = simple.OpenDataFile(str(simulation))
    return simple.OnlyDenseError(Input=opened, ModelFile=str(made / model / "model.odm"))


reader = simple.OpenDataFile(str(made / "impact/model.odm"))
reader.UpdatePipeline(0)
save("reader", reader, reader.TimestepValues[40])
save("parts", error(runs.IMPACT, "impact"), reader.TimestepValues[40])

impact = simple.OpenDataFile(str(runs.IMPACT))
save("fragments", simple.OnlyDenseFragments(impact, LinkLength=5e-4), impact.TimestepValues[-1])
simple.SaveData(str(out / "saved.odm"), impact, Options="--basis pod --dynamics linear --frames :9")

# Fetch returns only one rank's piece of a grid, with or without our filter, so the ranks are asked.
grid = error(made / "wave-in/run.pvd", "wave")
grid.UpdatePipeline(1.0)
found = grid.GetDataInformation().GetPointDataInformation().GetArrayInformation("error")
np.savez(out / "grid", count=found.GetNumberOfTuples(), largest=found.GetComponentRange(0)[1])
