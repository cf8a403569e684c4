"""A pipeline's time steps as scratch files, so that the Java side reads them as it reads a run's.

VTK writes them, which keeps cells, blocks, ghosts and every array.
"""

import os
import tempfile
from typing import Any, Dict, Iterator, List, Optional, Sequence, Tuple
from xml.etree import ElementTree

import numpy as np
from vtkmodules import vtkCommonDataModel as data
from vtkmodules.util import numpy_support
from vtkmodules.vtkCommonCore import vtkCharArray
from vtkmodules.vtkIOXML import vtkXMLDataObjectWriter
from vtkmodules.vtkParallelCore import vtkCommunicator

from ..requests import ModelError
from .datasets import leaves

#: The place and the name of each block around a part.
Blocks = Tuple[Tuple[int, str], ...]


class Part:
    """A dataset with the blocks that it is in. It can travel between ranks."""

    def __init__(self, blocks: Blocks, dataset: Any) -> None:
        self.blocks, self.dataset = blocks, dataset

    def __getstate__(self) -> Tuple[Blocks, int, np.ndarray]:
        packed = vtkCharArray()
        vtkCommunicator.MarshalDataObject(self.dataset, packed)
        kind = self.dataset.GetDataObjectType()
        return self.blocks, kind, numpy_support.vtk_to_numpy(packed).copy()

    def __setstate__(self, state: Tuple[Blocks, int, np.ndarray]) -> None:
        self.blocks, self.dataset = state[0], data.vtkDataObjectTypes.NewDataObject(state[1])
        packed = numpy_support.numpy_to_vtk(state[2], array_type=vtkCharArray().GetDataType())
        vtkCommunicator.UnMarshalDataObject(packed, self.dataset)


def _walk(node: Any, blocks: Blocks) -> Iterator[Tuple[Blocks, Any]]:
    if isinstance(node, data.vtkMultiBlockDataSet):
        children = map(node.GetBlock, range(node.GetNumberOfBlocks()))
    elif isinstance(node, data.vtkPartitionedDataSetCollection):
        children = map(node.GetPartitionedDataSet, range(node.GetNumberOfPartitionedDataSets()))
    else:
        is_data = isinstance(node, (data.vtkDataSet, data.vtkCompositeDataSet))
        yield from ((blocks, part) for _, part in (leaves(node) if is_data else []))
        return
    for index, child in enumerate(children):
        name = node.HasMetaData(index) and node.GetMetaData(index).Get(node.NAME())
        yield from _walk(child, (*blocks, (index, name or f"block {index}")))


def parts_of(source: Any) -> List[Part]:
    parts = []
    for blocks, dataset in _walk(source, ()):
        copy = dataset.NewInstance()
        copy.ShallowCopy(dataset)
        copy.GetInformation().Remove(data.vtkDataObject.DATA_TIME_STEP())  # it may be a mere count
        if dataset is not source:
            copy.GetFieldData().PassData(source.GetFieldData())
        parts.append(Part(blocks, copy))
    return parts


def listed_parts(algorithm: Any, source: Any) -> Optional[List[Dict[str, str]]]:
    """If a .pvd file is upstream, its entry for each of the source's blocks, or none at all.

    Only their files' names tell bodies from the ranks of one body, and ParaView drops those.
    """
    while algorithm.GetNumberOfInputPorts() and algorithm.GetNumberOfInputConnections(0):
        algorithm = algorithm.GetInputAlgorithm(0, 0)
    if not algorithm.IsA("vtkPVDReader"):
        return None
    listed = [entry.attrib for entry in ElementTree.parse(algorithm.GetFileName()).iter("DataSet")]
    first = [entry for entry in listed if entry.get("timestep") == listed[0].get("timestep")]
    count = source.GetNumberOfBlocks() if isinstance(source, data.vtkMultiBlockDataSet) else 0
    return first if len(first) == count > 1 else []


class Spool:
    """A temporary folder of time steps. `listed` is what `listed_parts` gave."""

    def __init__(self, within: str, listed: Optional[List[Dict[str, str]]]) -> None:
        try:
            self._temporary = tempfile.TemporaryDirectory(prefix="onlydense-", dir=within or None)
        except OSError as error:
            raise ModelError(f"{within}: cannot hold the time steps: {error.strerror}") from None
        self.folder = os.path.join(os.path.abspath(self._temporary.name), "pipeline")
        os.mkdir(self.folder)
        self._listed = listed
        self._files: Dict[int, List[str]] = {}
        self._entries: Dict[int, List[Dict[str, str]]] = {}

    def close(self) -> None:
        self._temporary.cleanup()

    def keep(self, steps: Sequence[int]) -> None:
        for step in self._files.keys() - steps:
            for name in self._files.pop(step):
                os.remove(os.path.join(self.folder, name))

    def add(self, step: int, parts: List[Part]) -> None:
        self.keep([other for other in self._files if other != step])
        self._files[step], self._entries[step] = [], []
        parts = sorted(parts, key=lambda part: part.blocks)
        if not self._listed or any(
            not p.blocks or p.blocks[0][0] >= len(self._listed) for p in parts
        ):
            self._entries[step].append({"file": self._group(step, parts, f"step_{step}")})
            return
        for index, entry in enumerate(self._listed):
            stem, kind = os.path.splitext(os.path.basename(entry.get("file", "")))
            inner = slice(1, None if kind == ".vtm" else 1)
            own = [Part(p.blocks[inner], p.dataset) for p in parts if p.blocks[0][0] == index]
            file = self._group(step, own, f"{index}-{step}-{stem}")
            self._entries[step].append(
                {"part": str(index), "name": entry.get("name", ""), "file": file}
            )

    def _group(self, step: int, parts: List[Part], stem: str) -> str:
        """Writes a .vtm file. The parts that ranks have of one block are its pieces."""
        root = ElementTree.Element("VTKFile", type="vtkMultiBlockDataSet", version="1.0")
        nodes: Dict[Blocks, Any] = {(): ElementTree.SubElement(root, "vtkMultiBlockDataSet")}
        names = self._files[step]
        for part in parts:
            blocks = part.blocks or ((0, "piece 0"),)
            for depth, (_, name) in enumerate(blocks, 1):
                if blocks[:depth] not in nodes:
                    tag = "Piece" if depth == len(blocks) else "Block"
                    outer = nodes[blocks[: depth - 1]]
                    nodes[blocks[:depth]] = ElementTree.SubElement(outer, tag, name=name)
            names.append(self._write(part.dataset, f"part{len(names)}_{step}"))
            ElementTree.SubElement(nodes[blocks], "DataSet", file=names[-1])
        names.append(self._save(root, f"{stem}.vtm"))
        return names[-1]

    def _write(self, dataset: Any, stem: str) -> str:
        writer = vtkXMLDataObjectWriter.NewWriter(dataset.GetDataObjectType())
        if writer is None:
            raise ModelError(f"a {dataset.GetClassName()} cannot be read; apply Merge Blocks first")
        name = f"{stem}.{writer.GetDefaultFileExtension()}"
        writer.SetInputData(dataset)
        writer.SetFileName(os.path.join(self.folder, name))
        writer.SetCompressorTypeToNone()
        writer.SetHeaderTypeToUInt64()
        writer.EncodeAppendedDataOff()
        if not writer.Write() or writer.GetErrorCode():
            raise self._full()
        return name

    def _save(self, root: ElementTree.Element, name: str) -> str:
        try:
            ElementTree.ElementTree(root).write(os.path.join(self.folder, name), "utf-8")
        except OSError:
            raise self._full() from None
        return name

    def _full(self) -> ModelError:
        within = os.path.dirname(self._temporary.name)
        return ModelError(f"{within}: cannot hold the time steps; choose another Scratch Folder")

    def series(self, times: Sequence[float]) -> str:
        """Names the steps as the input of a job, given the times of all the pipeline's."""
        if self._listed is None and sorted(self._files) == list(times) == list(range(len(times))):
            # ParaView numbers files that have no times, which the reader may then estimate.
            return os.path.join(self.folder, "step_*.vtm")
        root = ElementTree.Element("VTKFile", type="Collection")
        listed = ElementTree.SubElement(root, "Collection")
        for step in sorted(self._files):
            for entry in self._entries[step]:
                ElementTree.SubElement(listed, "DataSet", entry, timestep=repr(times[step]))
        return os.path.join(self.folder, self._save(root, "run.pvd"))
