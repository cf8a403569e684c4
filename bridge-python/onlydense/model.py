"""A model file. Every number comes from the Java side, a frame at a time."""

import base64
import copy
import os
import re
import sys
import weakref
from typing import Any, Callable, Dict, List, Optional, Sequence, Set, Tuple

import numpy as np

from .console import warn
from .frames import POINTS, Arrays, Frame, Note, Particles, Ranges, read_only
from .launcher import find_launcher
from .requests import ModelError, Parameters, PathName, Reply, finite
from .study import Study, stamp


class Model(Study):
    """A .odm file. One thread may use it at a time.

    `fraction` keeps that share of the particles. `points` replaces them with other points of the
    reference shape, or of a design's own. Methods follow the fitted run number `run`, counted
    from 1, or the design that a study predicts for `parameters`.
    """

    def __init__(
        self,
        path: PathName,
        home: str = "",
        fraction: float = 1.0,
        points: Optional[np.ndarray] = None,
    ) -> None:
        self._keep(fraction)
        if points is not None:
            points = np.array(points, np.float64)
            if points.shape[1:] != (3,):
                raise ModelError("points must have the shape (n, 3)")
        super().__init__(os.path.abspath(path), find_launcher(home), points)
        #: What it was fitted from, which a save never replaces, and what removes a temporary file.
        self._inputs: List[str] = []
        self._release: Callable[[], Any] = lambda: None
        #: The design whose frames were last warned of, up to what time, and in what words.
        self._warned: Tuple[Any, float, Set[str]] = (None, 0.0, set())
        about = self._about
        #: The number of components of each field.
        self.fields: Dict[str, int] = {f["name"]: f["components"] for f in about["fields"]}
        self.parameters: List[str] = about["parameters"]
        #: The names that each choice takes, the commonest first.
        self.choices: Dict[str, List[str]] = {
            name: names for name, names in zip(self.parameters, about["choices"]) if names
        }
        #: The parameters of each fitted run.
        self.runs: List[Dict[str, Any]] = [
            {
                name: names[int(value)] if names else value
                for name, names, value in zip(self.parameters, about["choices"], values)
            }
            for values in about["runs"]
        ]
        #: The least and the greatest fitted value of each other parameter.
        self.ranges: Dict[str, Tuple[float, float]] = {
            name: (min(values), max(values))
            for name, values in zip(self.parameters, zip(*about["runs"]))
            if name not in self.choices and name not in about["finest"]
        }
        #: The array that tells every particle from all others, if one does.
        self.global_ids: Optional[str] = about["labels"].get("id")
        #: The names of the components of each array that has some.
        self.component_names: Dict[str, List[str]] = about["labels"]["components"]
        self.moves: bool = about["moves"]
        self.velocity_name: Optional[str] = about["velocity"]
        self.id_name: Optional[str] = about["id"]
        #: The input's own array for the motion, if its points are fixed.
        self.displacement_name: Optional[str] = about["displacement"]
        self.mode_count: int = about["modes"]
        self.is_grid: bool = about["grid"] and points is None

    def _keep(self, fraction: float) -> "Model":
        """Chooses the share of particles, and forgets what was fetched for another."""
        if not 0 < fraction <= 1:
            raise ModelError(f"the particle fraction must be above 0 and up to 1, not {fraction}")
        self._fraction = float(fraction)
        self._own: Optional[Particles] = None
        self._other: Optional[Tuple[Dict[str, Any], Particles]] = None
        return self

    def close(self) -> None:
        self._child.close()
        self._child.interrupted = False
        if self._worker:
            self._worker.close()
        self._release()

    def save(self, path: PathName, overwrite: bool = False) -> None:
        """Copies the model's file. It replaces what `fit` would, but no model with error bounds."""
        places = {"file": os.fspath(self), "to": os.path.abspath(path), "inputs": self._inputs}
        self._bridge.ask("save", None, overwrite=bool(overwrite), **places)

    def __enter__(self) -> "Model":
        return self

    def __exit__(self, *unused: object) -> None:
        self.close()

    @property
    def pid(self) -> Optional[int]:
        """The id of the child process, or None once it has ended."""
        child = self._child.child
        return child.pid if child.poll() is None else None

    @property
    def reference(self) -> np.ndarray:
        """The particles' positions in the reference shape, which for a study is the common one."""
        return self._particles(None).reference

    @property
    def constants(self) -> Arrays:
        """The ids and the other arrays that never change."""
        return dict(self._particles(None).constants)

    @property
    def grid(self) -> Optional[List[int]]:
        """The numbers of points along the axes, if they form a structured grid."""
        return self._particles(None).grid

    def particles(self, run: int = 1, parameters: Parameters = None) -> Particles:
        """The particles of one run or design of a study, in its own shape."""
        return self._particles(self._which(run, parameters))

    def _particles(self, which: Optional[Dict[str, Any]]) -> Particles:
        if which is None or not self.parameters and len(self.runs) == which["run"] == 1:
            self._own = self._own or self._fetch_particles({})
            return self._own
        if self._other is None or self._other[0] != which:
            self._other = which, self._fetch_particles(which)
        return self._other[1]

    def _fetch_particles(self, which: Dict[str, Any]) -> Particles:
        reply, arrays = self._bridge.ask("particles", fraction=self._fraction, **which)
        arrays = {name: read_only(values) for name, values in arrays.items()}
        return Particles(arrays.pop(POINTS), arrays, reply["grid"])

    def _which(self, run: int = 1, parameters: Parameters = None) -> Dict[str, Any]:
        if not parameters:
            return {"run": int(run), "parameters": []}
        if not self.parameters:
            raise ModelError("parameters need a model of a study, and this one has none")
        if not set(self.ranges) <= set(parameters) <= set(self.parameters):
            raise ModelError(
                f"the model takes the parameters {self.parameters}, not {list(parameters)}"
            )
        for name in self.choices.keys() - parameters.keys():
            warn([f"{name} is taken to be {self.choices[name][0]}, of {self.choices[name]}"])
        given = {**self._about["finest"], **parameters}
        values = [self._number(name, given.get(name)) for name in self.parameters]
        return {"run": 1, "parameters": values}

    def _field(self, name: str) -> str:
        if name not in self.fields:
            raise ModelError(f"the model has no field '{name}', only {list(self.fields)}")
        return name

    def times(
        self,
        until: Optional[float] = None,
        per_interval: int = 1,
        run: int = 1,
        parameters: Parameters = None,
        extrapolate: bool = False,
    ) -> np.ndarray:
        """The run's times, then those of a forecast to `until` (default: a quarter further).

        Without `extrapolate`, they end at a first impact.
        """
        times, warnings = self._times(
            until, per_interval, self._which(run, parameters), extrapolate
        )
        warn(warnings)
        return times

    def _times(
        self, until: Optional[float], split: int, which: Dict[str, Any], extrapolate: bool
    ) -> Tuple[np.ndarray, List[str]]:
        end = None if until is None else finite(until, "the forecast's end")
        reply = self._bridge.ask(
            "times", until=end, split=int(split), extrapolate=bool(extrapolate), **which
        )[0]
        return np.array(reply["times"]), reply["warnings"]

    def run_times(self, run: int = 1, parameters: Parameters = None) -> np.ndarray:
        """The times of the run's own frames."""
        return self.times(-sys.float_info.max, 1, run, parameters)

    def warnings(self, until: float, run: int = 1, parameters: Parameters = None) -> List[str]:
        """The reasons not to trust the frames up to a time."""
        which = self._which(run, parameters)
        return self._bridge.ask("warnings", time=finite(until, "time"), **which)[0]["warnings"]

    def coefficients(
        self, times: Sequence[float], run: int = 1, parameters: Parameters = None
    ) -> Tuple[Arrays, np.ndarray]:
        """Each field's coefficients by time and mode, and which of the times are predicted."""
        checked = [finite(time, "time") for time in times]
        if checked != sorted(checked):
            raise ModelError("times must ascend")
        reply = self._bridge.ask("coefficients", times=checked, **self._which(run, parameters))[0]
        rows = reply["coefficients"]
        table = {name: np.array([row[f] for row in rows]) for f, name in enumerate(self.fields)}
        return table, np.array(reply["predicted"])

    def modes(self, field: Optional[str] = None) -> np.ndarray:
        """A field's whole basis, by mode, particle and component. `mode` needs far less memory."""
        name = self._field(field or next(iter(self.fields)))
        basis = np.empty((1, 0, 0), np.float32)
        index = 0
        while index < len(basis):
            reply, sent = self._bridge.ask(
                "column", field=name, index=index, fraction=self._fraction
            )
            column = sent["column"].reshape(-1, self.fields[name])
            if index == 0:
                basis = np.empty((reply["modes"], *column.shape), np.float32)
            basis[index] = column
            index += 1
        return basis

    def frame(
        self,
        time: float,
        fields: Optional[Sequence[str]] = None,
        modes: int = 0,
        run: int = 1,
        parameters: Parameters = None,
        fragments: bool = False,
        link: Optional[float] = None,
        min_particles: Optional[int] = None,
        extrapolate: bool = False,
    ) -> Frame:
        """The state at any time from the run's start on, from the leading `modes` (0 for all).

        `fragments` adds the array `fragment`; `link` and `min_particles` are those of `measure`.
        Without `extrapolate`, a time after a first impact is refused.
        """
        options = {"link": link, "min_particles": min_particles} if fragments else None
        which = self._which(run, parameters)
        frame = self._frame(time, fields, modes, which, options, False, extrapolate)[0]
        if frame.predicted and (which != self._warned[0] or time > self._warned[1]):
            self._warn(which, float(time))
        return frame

    def _warn(self, which: Dict[str, Any], time: float) -> None:
        """A loop over a forecast gets each reason once, and not again with other figures in it."""
        said = self._warned[2] if which == self._warned[0] else set()
        found = self._bridge.ask("warnings", time=time, **which)[0]["warnings"]
        reasons = {re.sub(r"[-+.,e]*\d", "", text): text for text in found}
        self._warned = which, time, said | set(reasons)
        warn(text for reason, text in reasons.items() if reason not in said)

    def _frame(
        self,
        time: float,
        fields: Optional[Sequence[str]],
        modes: int,
        which: Dict[str, Any],
        fragments: Optional[Dict[str, Any]],
        ranges: bool,
        extrapolate: bool,
    ) -> Tuple[Frame, Ranges]:
        if fragments is not None:
            link, least = fragments["link"], fragments["min_particles"]
            fragments = {
                "link": None if link is None else finite(link, "the link length"),
                "least": None if least is None else int(least),
            }
        reply = self._bridge.ask_frame(
            "frame",
            time=finite(time, "time"),
            fields=[self._field(name) for name in (self.fields if fields is None else fields)],
            modes=int(modes),
            fraction=self._fraction,
            fragments=fragments,
            ranges=ranges,
            extrapolate=bool(extrapolate),
            **which,
        )
        return _assemble(reply, self._particles(which))

    def mode(self, number: int, amplitude: float = 1.0) -> Frame:
        """A mode, counted from 1. At amplitude 1 it warps the body by a tenth of its diagonal."""
        if not 1 <= number <= self.mode_count:
            raise ModelError(f"there is no mode {number}; the model has {self.mode_count}")
        reply = self._bridge.ask_frame(
            "mode",
            number=int(number),
            amplitude=finite(amplitude, "the amplitude"),
            fraction=self._fraction,
        )
        return _assemble(reply, self._particles(None))[0]


def _assemble(reply: Reply, particles: Particles) -> Tuple[Frame, Ranges]:
    """Joins the arrays that changed with those that the reply only names."""
    about, changed = reply
    arrays = {**particles.constants, **changed}
    for name in about["zeros"]:
        arrays[name] = read_only(np.zeros(len(particles.reference), np.float32))
    points = arrays.pop(POINTS, particles.reference)
    notes = {name: _note(note) for name, note in about["notes"].items()}
    return Frame(points, arrays, notes), about.get("ranges", {})


def _note(sent: Any) -> Note:
    if not isinstance(sent, dict):
        return float(sent)
    values = np.frombuffer(base64.b64decode(sent["bytes"]), sent["type"])
    return values if sent["components"] == 1 else values.reshape(-1, sent["components"])


_OPEN: "weakref.WeakValueDictionary[Any, Model]" = weakref.WeakValueDictionary()


def shared_model(path: str, home: str = "", fraction: float = 1.0) -> Model:
    """The model that is in use for a file, or a new one if the file changed or its child ended."""
    key = (path, stamp(path), home, fraction)
    model = _OPEN.get(key)
    if model is None or model.pid is None:
        # Another fraction of the same file has a child that has evaluated the basis already.
        others = [other for at, other in _OPEN.items() if at[:3] == key[:3] and other.pid]
        model = copy.copy(others[0])._keep(fraction) if others else Model(path, home, fraction)
        _OPEN[key] = model
    return model
