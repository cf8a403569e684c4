"""OnlyDense models in ParaView and in plain Python.

In ParaView, load this file under Tools > Manage Plugins and open a .odm file. Elsewhere it needs
only NumPy:

    with Model("model.odm") as model:
        frame = model.frame(6.5e-6)
        print(frame.points, frame.arrays["velocity"])

The numbers come from `onlydense bridge`, a child process on pipes. It sends the evaluated basis
once and a few weights for each frame; a frame is their product. ParaView loads a plugin as one
file, so this one holds three layers: the bridge, the model, and ParaView's sources and filter.
"""

import copy
import functools
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import weakref
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, Callable, Dict, List, Mapping, NamedTuple, Optional, Sequence, Tuple
from xml.sax.saxutils import escape, quoteattr

import numpy as np

paraview_plugin_name = "OnlyDense"

Arrays = Dict[str, np.ndarray]
Reply = Tuple[Dict[str, Any], Arrays]
Parameters = Optional[Mapping[str, float]]

_MARKER = b"onlydense-bridge-1 "
_SET_PIPE_SIZE = 1031  # Linux's F_SETPIPE_SZ, which fcntl names only from Python 3.10
_MODE_SIZE = 0.1  # of the body's diagonal, as in the exported modes
_MODE_STEPS = 24


class ModelError(Exception):
    """A refused request or a failed bridge, with a message for the user."""


# The bridge


def find_launcher(home: str = "") -> str:
    """Looks in `home`, else in ONLYDENSE_HOME, else on the PATH, else above this file."""
    name = "onlydense.cmd" if os.name == "nt" else "onlydense"
    chosen = home or os.environ.get("ONLYDENSE_HOME", "")
    if chosen:
        path = os.path.join(chosen, name) if os.path.isdir(chosen) else chosen
        if not os.path.isfile(path):
            source = "the OnlyDense home" if home else "ONLYDENSE_HOME"
            raise ModelError(f"{source} is {chosen}, which holds no {name} launcher")
        return os.path.abspath(path)
    above = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    found = shutil.which(name) or shutil.which(name, path=above)
    if found is None:
        raise ModelError(
            f"cannot find {name}; put it on the PATH, or give its folder in ONLYDENSE_HOME"
            " or in the advanced property OnlyDense Home"
        )
    return found


def _stop(child: "subprocess.Popen[bytes]", log: IO[bytes]) -> None:
    child.kill()
    child.wait()
    for stream in (child.stdin, child.stdout, log):
        try:
            if stream is not None:
                stream.close()
        except OSError:
            pass  # a request that the child never read


class _Bridge:
    """The child process. It ends when its input closes, so also if this process is killed."""

    def __init__(self, launcher: str) -> None:
        self._log = tempfile.TemporaryFile()
        try:
            self.child = subprocess.Popen(
                [launcher, "bridge"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                start_new_session=os.name != "nt",  # Ctrl-C at a prompt is not meant for it
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            self._log.close()
            raise ModelError(f"cannot start {launcher}: {error.strerror}") from None
        self._requests: Any = self.child.stdin
        self._replies: Any = self.child.stdout
        self.close = weakref.finalize(self, _stop, self.child, self._log)
        if sys.platform == "linux":
            import fcntl

            try:
                fcntl.fcntl(self._replies, _SET_PIPE_SIZE, 1 << 20)
            except OSError:
                pass  # the default size is only slower

    def ask(self, name: str, arrays: Sequence[np.ndarray] = (), **values: Any) -> Reply:
        if not self.close.alive:
            raise ModelError("the model is closed")
        try:
            self._send(dict(values, ask=name), arrays)
            reply, received = self._receive()
        except (OSError, EOFError):
            raise self._failure() from None
        except BaseException:
            self.close()  # half a message is left in the pipe
            raise
        if "error" in reply:
            raise ModelError(reply["error"])
        return reply, received

    def _send(self, values: Dict[str, Any], arrays: Sequence[np.ndarray]) -> None:
        values["arrays"] = [
            {"type": a.dtype.name, "length": a.size, "components": _width(a)} for a in arrays
        ]
        self._requests.write(_MARKER + json.dumps(values).encode() + b"\n")
        for array in arrays:
            self._requests.write(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
        self._requests.flush()

    def _receive(self) -> Reply:
        line = b""
        while _MARKER not in line:
            line = self._replies.readline()
            if not line.endswith(b"\n"):
                raise EOFError
        reply = json.loads(line.split(_MARKER, 1)[1])
        arrays = {}
        for item in reply["arrays"]:
            array = np.empty(item["length"], np.dtype(item["type"]).newbyteorder("<"))
            if self._replies.readinto(array.view(np.uint8).data) != array.nbytes:
                raise EOFError
            arrays[item["name"]] = _tuples(array, item["components"])
        return reply, arrays

    def _failure(self) -> ModelError:
        try:
            code = self.child.wait(5)
            how = f"was killed by signal {-code}" if code < 0 else f"ended with code {code}"
        except subprocess.TimeoutExpired:
            how = "stopped answering"
        self._log.seek(0)
        lines = self._log.read().decode(errors="replace").strip().splitlines()
        said = [line for line in lines if not line.startswith("\t")][-5:]
        self.close()
        return ModelError("\n".join([f"the Java side (onlydense bridge) {how}"] + said))


def _width(array: np.ndarray) -> int:
    return 1 if array.ndim == 1 else int(array.shape[1])


def _tuples(values: np.ndarray, width: int) -> np.ndarray:
    return values if width == 1 else values.reshape(-1, width)


# The model


class Frame(NamedTuple):
    """One instant. Arrays that frames share are read-only."""

    points: np.ndarray
    arrays: Arrays
    notes: Dict[str, float]

    @property
    def predicted(self) -> bool:
        return bool(self.notes.get("predicted"))


def _add(arrays: Arrays, name: str, values: np.ndarray) -> None:
    """As in exported files, the input's names win and ours get underscores."""
    while name in arrays:
        name += "_"
    arrays[name] = values


def _shared(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


class _Memory:
    """Lends arrays, and takes one back when its last view is gone. Fresh pages are slow."""

    def __init__(self) -> None:
        self._spare: Dict[int, List[np.ndarray]] = {}

    def array(self, shape: Tuple[int, ...], dtype: Any) -> np.ndarray:
        size = math.prod(shape) * np.dtype(dtype).itemsize
        spare = self._spare.setdefault(size, [])
        del spare[2:]
        block = spare.pop() if spare else np.empty(size, np.uint8)
        lent = np.frombuffer(block.data, dtype)
        weakref.finalize(lent, spare.append, block).atexit = False
        return lent.reshape(shape)


def _multiply(weights: np.ndarray, matrix: np.ndarray, out: np.ndarray) -> None:
    """Computes weights @ matrix, in pieces if that reads the matrix faster.

    For two rows of weights, BLAS would first copy all of the matrix. Below 2^18 multiplications,
    OpenBLAS stays on one thread and works in its cache, so the pieces can be shared out here.
    """
    width = max(64, (1 << 18) // weights.size // 64 * 64)
    count = matrix.shape[1] // width
    if len(weights) == 1 or count < 64:
        np.matmul(weights, matrix, out=out)
        return
    end = count * width
    source, target = (
        a[:, :end].reshape(len(a), count, width).swapaxes(0, 1) for a in (matrix, out)
    )
    threads = min(8, os.cpu_count() or 1)
    parts = [slice(count * t // threads, count * (t + 1) // threads) for t in range(threads)]
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda part: np.matmul(weights, source[part], out=target[part]), parts))
    out[:, end:] = weights @ matrix[:, end:]


def _sample(
    count: int, grid: Optional[List[int]], fraction: float
) -> Tuple[Any, Optional[List[int]]]:
    """Returns the rows of a preview and its grid: every n-th node, or particles at random."""
    if fraction == 1:
        return slice(None), grid
    if grid is None:
        chosen = np.random.RandomState(1).permutation(count)[: max(1, round(fraction * count))]
        return np.sort(chosen), None
    step = round(fraction ** (-1 / max(1, sum(size > 1 for size in grid))))
    nodes = np.arange(count).reshape(grid[::-1])[::step, ::step, ::step]
    return nodes.ravel(), list(nodes.shape[::-1])


class Model:
    """A .odm file. One thread may use it at a time.

    `fraction` keeps that share of the particles. `points` replaces them with other points of the
    reference shape. Methods follow the fitted run number `run`, counted from 1, or the run that a
    study predicts for `parameters`.
    """

    def __init__(
        self,
        path: "str | os.PathLike[str]",
        home: str = "",
        fraction: float = 1.0,
        points: Optional[np.ndarray] = None,
    ) -> None:
        self._keep(fraction)
        self._bridge = _Bridge(find_launcher(home))
        try:
            about = self._bridge.ask("describe", file=os.path.abspath(path))[0]
            if points is not None:
                if np.shape(points)[1:] != (3,):
                    raise ModelError("points must have the shape (n, 3)")
                self._bridge.ask("move", [np.asarray(points, np.float64)])
        except ModelError:
            self.close()
            raise
        #: The number of components of each field.
        self.fields: Dict[str, int] = {f["name"]: f["components"] for f in about["fields"]}
        self.parameters: List[str] = about["parameters"]
        #: The parameters of each fitted run.
        self.runs = [dict(zip(self.parameters, values)) for values in about["runs"]]
        self.moves: bool = about["fields"][0]["role"] == "DISPLACEMENT"
        self.velocity_name: Optional[str] = next(
            (f["name"] for f in about["fields"] if f["role"] == "VELOCITY"), None
        )
        self.id_name: Optional[str] = about["id"]
        #: The input's own array for the motion, if its points are fixed.
        self.displacement_name: Optional[str] = about["displacement"]
        self._bases: List[List[int]] = about["bases"]
        self._energies: List[List[float]] = about["energies"]
        self._grid: Optional[List[int]] = about["grid"] if points is None else None

    def _keep(self, fraction: float) -> "Model":
        """Chooses the share of particles, and forgets what was fetched for another."""
        if not 0 < fraction <= 1:
            raise ModelError(f"the particle fraction must be above 0 and up to 1, not {fraction}")
        self._fraction = fraction
        self._memory = _Memory()
        self._columns: Dict[int, np.ndarray] = {}
        self._extras: Tuple[Dict[str, Any], Arrays] = ({}, {})
        vars(self).pop("_particles", None)
        return self

    def close(self) -> None:
        self._bridge.close()

    def __enter__(self) -> "Model":
        return self

    def __exit__(self, *unused: object) -> None:
        self.close()

    @property
    def pid(self) -> Optional[int]:
        """The id of the child process, or None once it has ended."""
        child = self._bridge.child
        return child.pid if child.poll() is None else None

    @property
    def mode_count(self) -> int:
        return max(map(len, self._energies))

    @property
    def is_grid(self) -> bool:
        return self._grid is not None

    @functools.cached_property
    def _particles(self) -> Dict[str, Any]:
        reply, arrays = self._bridge.ask("particles")
        points = arrays.pop("")
        rows, grid = _sample(len(points), self._grid, self._fraction)
        return dict(
            reply,
            rows=rows,
            grid=grid,
            diagonal=float(np.linalg.norm(np.ptp(points, axis=0))),
            reference=_shared(points[rows]),
            constants={name: _shared(values[rows]) for name, values in arrays.items()},
        )

    @property
    def reference(self) -> np.ndarray:
        """The particles' positions in the reference shape."""
        return self._particles["reference"]

    @property
    def constants(self) -> Arrays:
        """The ids and the other arrays that never change."""
        return dict(self._particles["constants"])

    @property
    def grid(self) -> Optional[List[int]]:
        """The numbers of points along the axes, if they form a structured grid."""
        return self._particles["grid"]

    def _line(self, run: int, parameters: Parameters) -> Dict[str, Any]:
        if not parameters:
            return {"run": int(run), "parameters": []}
        if not self.parameters:
            raise ModelError("parameters need a model of a study, and this one has none")
        if set(parameters) != set(self.parameters):
            raise ModelError(
                f"the model takes the parameters {self.parameters}, not {list(parameters)}"
            )
        return {"run": 1, "parameters": [_finite(parameters[p], p) for p in self.parameters]}

    def times(
        self,
        until: Optional[float] = None,
        per_interval: int = 1,
        run: int = 1,
        parameters: Parameters = None,
    ) -> np.ndarray:
        """The run's times, then those of a forecast to `until` (default: a quarter further)."""
        end = None if until is None else _finite(until, "the forecast's end")
        line = self._line(run, parameters)
        reply = self._bridge.ask("times", until=end, split=int(per_interval), **line)[0]
        return np.array(reply["times"])

    def run_times(self, run: int = 1, parameters: Parameters = None) -> np.ndarray:
        """The times of the run's own frames."""
        return self.times(-sys.float_info.max, 1, run, parameters)

    def warnings(self, until: float, run: int = 1, parameters: Parameters = None) -> List[str]:
        """The reasons not to trust the frames up to a time."""
        line = self._line(run, parameters)
        return self._bridge.ask("warnings", time=_finite(until, "time"), **line)[0]["warnings"]

    def _weights(self, times: Sequence[float], line: Dict[str, Any]) -> List[Dict[str, Any]]:
        checked = [_finite(time, "time") for time in times]
        if checked != sorted(checked):
            raise ModelError("times must ascend")
        return self._bridge.ask("weights", times=checked, **line)[0]["frames"]

    def coefficients(
        self, times: Sequence[float], run: int = 1, parameters: Parameters = None
    ) -> Tuple[Arrays, np.ndarray]:
        """Each field's coefficients by time and mode, and which of the times are predicted."""
        frames = self._weights(times, self._line(run, parameters))
        table = {}
        for f, name in enumerate(self.fields):
            count = self._particles["modes"][self._basis_of(name)]
            table[name] = np.array([frame["weights"][f][:count] for frame in frames])
        return table, np.array([frame["predicted"] for frame in frames])

    def _basis_of(self, field: str) -> int:
        if field not in self.fields:
            raise ModelError(f"the model has no field '{field}', only {list(self.fields)}")
        index = list(self.fields).index(field)
        return next(b for b, group in enumerate(self._bases) if index in group)

    def _matrix(self, basis: int) -> np.ndarray:
        """A row for each mode, then for each correction that a forecast carries along."""
        if basis not in self._columns:
            about = self._particles
            width = list(self.fields.values())[self._bases[basis][0]]
            shape = about["modes"][basis] + about["terms"][basis], len(self.reference) * width
            matrix = np.empty(shape, np.float32)
            for k, row in enumerate(matrix):
                column = self._bridge.ask("column", basis=basis, index=k)[1]["column"]
                row[:] = column[about["rows"]].ravel()
            self._columns[basis] = _shared(matrix)
        return self._columns[basis]

    def modes(self, field: Optional[str] = None) -> np.ndarray:
        """The basis of a field (default: the first), by mode, particle and component."""
        field = field or next(iter(self.fields))
        basis = self._basis_of(field)
        matrix = self._matrix(basis)[: self._particles["modes"][basis]]
        return matrix.reshape(len(matrix), len(self.reference), self.fields[field])

    def _decode(self, weights: List[List[float]], wanted: Sequence[str], modes: int = 0) -> Arrays:
        """Makes one pass over a basis for all the fields that share it."""
        names = list(self.fields)
        values = {}
        for basis in sorted({self._basis_of(name) for name in wanted}):
            group = [f for f in self._bases[basis] if names[f] in wanted]
            rows = np.array([weights[f] for f in group], np.float32)
            if 0 < modes < self._particles["modes"][basis]:
                rows = rows[:, :modes]
            matrix = self._matrix(basis)[: rows.shape[1]]
            product = self._memory.array((len(rows), matrix.shape[1]), np.float32)
            _multiply(rows, matrix, product)
            for f, field in zip(group, product):
                values[names[f]] = _tuples(field, self.fields[names[f]])
        return values

    def _extras_of(self, line: Dict[str, Any]) -> Arrays:
        if self._extras[0] != line:
            arrays = self._bridge.ask("extras", **line)[1]
            extras = {name: array[self._particles["rows"]] for name, array in arrays.items()}
            extras["zeros"] = _shared(np.zeros(len(self.reference), np.float32))
            self._extras = line, extras
        return self._extras[1]

    def frame(
        self,
        time: float,
        fields: Optional[Sequence[str]] = None,
        modes: int = 0,
        run: int = 1,
        parameters: Parameters = None,
    ) -> Frame:
        """The state at any time from the run's start on, from the leading `modes` (0 for all)."""
        line = self._line(run, parameters)
        step = self._weights([time], line)[0]
        wanted = list(self.fields if fields is None else fields)
        first = next(iter(self.fields))
        values = self._decode(step["weights"], wanted + [first] * self.moves, modes)
        arrays = self.constants
        arrays.update((name, values[name]) for name in wanted)
        if self.displacement_name and first in wanted:
            arrays[self.displacement_name] = values[first]
        extras = self._extras_of(line)
        # The uncertainty was measured with every mode and does not hold for fewer.
        if "spread" in extras and not 0 < modes < self._particles["modes"][0]:
            factor = np.float32(step["spread"])
            _add(arrays, "uncertainty", factor * extras["spread"] if factor else extras["zeros"])
        if "departures" in extras:
            _add(arrays, "alive", (extras["departures"] > step["frame"]).view(np.uint8))
        points = self.reference
        if self.moves:
            points = np.add(
                points, values[first], out=self._memory.array(points.shape, points.dtype)
            )
        return Frame(points, arrays, {"predicted": float(step["predicted"])})

    def mode(self, number: int, amplitude: float = 1.0) -> Frame:
        """A mode, counted from 1. At amplitude 1 it warps the body by a tenth of its diagonal."""
        if not 1 <= number <= self.mode_count:
            raise ModelError(f"there is no mode {number}; the model has {self.mode_count}")
        arrays, notes, points = self.constants, {}, self.reference
        for basis, group in enumerate(self._bases):
            name = list(self.fields)[group[0]]
            prefix = name + "_" if basis else ""
            modes = self.modes(name)
            exists = number <= len(modes)
            shape = modes[number - 1] if exists else np.zeros_like(modes[0])
            notes[prefix + "energy"] = self._energies[basis][number - 1] if exists else 0.0
            if basis == 0 and self.moves:
                largest = math.sqrt(np.einsum("ij,ij->i", shape, shape).max()) or 1.0
                size = amplitude * _MODE_SIZE * self._particles["diagonal"]
                warp = np.float32(size / largest) * shape
                _add(arrays, "mode", shape)
                _add(arrays, "displacement", warp)
                points = points + warp
            else:
                scaled = np.float32(amplitude) * shape.ravel()
                _add(arrays, prefix + "mode", _tuples(scaled, self.fields[name]))
        return Frame(points, arrays, notes)

    def _project(self, values: Arrays, places: np.ndarray) -> Arrays:
        """The nearest that the basis comes to fields that are given at some of the particles."""
        count = len(self.reference)
        sent = [_tuples(np.zeros(count * w, np.float32), w) for w in self.fields.values()]
        for name, array in zip(self.fields, sent):
            array[places] = values.get(name, 0)
        present = np.zeros(count, np.uint8)
        present[places] = 1
        weights = self._bridge.ask("encode", sent + [present])[0]["weights"]
        return self._decode(weights, list(values))


_OPEN: "weakref.WeakValueDictionary[Any, Model]" = weakref.WeakValueDictionary()


def shared_model(path: str, home: str = "", fraction: float = 1.0) -> Model:
    """The model that is in use for a file, or a new one if the file changed or its child ended."""
    key = path, os.stat(path).st_mtime_ns if os.path.exists(path) else None, home, fraction
    model = _OPEN.get(key)
    if model is None or model.pid is None:
        # Another fraction of the same file has a child that has evaluated the basis already.
        others = [other for at, other in _OPEN.items() if at[:3] == key[:3] and other.pid]
        model = copy.copy(others[0])._keep(fraction) if others else Model(path, home, fraction)
        _OPEN[key] = model
    return model


def _finite(value: float, name: str) -> float:
    if not math.isfinite(value):
        raise ModelError(f"{name} must be a finite number, not {value}")
    return float(value)


def parse_parameters(text: str) -> Dict[str, float]:
    """Reads text such as `speed=6400, angle=15`."""
    parameters = {}
    for pair in filter(None, map(str.strip, text.split(","))):
        name, _, value = map(str.strip, pair.rpartition("="))
        try:
            if not name or name in parameters:
                raise ValueError
            parameters[name] = float(value)
        except ValueError:
            raise ModelError(
                f"write each parameter once as NAME=VALUE, with commas between, not '{text}'"
            ) from None
    return parameters


def _find(keys: np.ndarray, wanted: np.ndarray) -> Optional[np.ndarray]:
    """Where each wanted key is among distinct keys, or None unless all are there, once each."""
    order = np.argsort(keys, kind="stable")
    places = order[np.searchsorted(keys[order], wanted).clip(max=len(keys) - 1)]
    found = np.array_equal(keys[places], wanted) and np.bincount(places).max() == 1
    return places if found else None


class _Comparison:
    """A simulation whose first frame has been lined up with a model."""

    def __init__(
        self,
        model: Model,
        reopen: Callable[[np.ndarray], Model],
        points: np.ndarray,
        keys: Optional[np.ndarray],
        time: float,
    ) -> None:
        self.fitted, self.model, self.points, self.keys = model, model, points, keys
        ids = model.constants.get(model.id_name or "")
        guess = None if keys is None or ids is None else _find(ids.astype(np.int64), keys)
        if guess is None and len(points) == len(model.reference):
            guess = np.arange(len(points))
        sent = [points.astype(np.float64)] + ([] if guess is None else [guess.astype(np.int32)])
        found = model._bridge.ask("locate", sent, time=time)[1]
        self.places = found.get("places", np.arange(len(points)))
        if not found:
            self.model = reopen(points)

    def is_for(self, model: Model, points: np.ndarray, keys: Any) -> bool:
        known: Any = self.keys
        same = np.array_equal(points, self.points) and np.array_equal(keys, known)
        return same and model is self.fitted and self.model.pid is not None

    def _rows(self, count: int, keys: Optional[np.ndarray]) -> Any:
        """Where the particles of a later frame were in the first."""
        if keys is None or self.keys is None:
            if count != len(self.points):
                raise ModelError(
                    f"the simulation has {count} particles here and {len(self.points)} at its"
                    " start; name an Id Array to follow them"
                )
            return slice(None)
        rows = slice(None) if np.array_equal(keys, self.keys) else _find(self.keys, keys)
        if rows is None:
            raise ModelError("the simulation has ids here that repeat or that are new")
        return rows

    def errors(
        self,
        points: np.ndarray,
        keys: Optional[np.ndarray],
        arrays: Arrays,
        predict: Optional[Callable[[Model, List[str]], Frame]],
    ) -> Tuple[Arrays, bool]:
        """Compares a frame with a prediction or, without one, with its own projection."""
        model, rows = self.model, self._rows(len(points), keys)
        places = self.places[rows]
        first = next(iter(model.fields))
        truth = {}
        for name, width in model.fields.items():
            array = arrays.get(name)
            if array is not None and (_width(array), width) == (2, 3):
                array = np.pad(array, ((0, 0), (0, 1)))
            if array is not None and _width(array) == width:
                truth[name] = array
        if model.moves:
            truth[first] = points - model.reference[places]
            own = arrays.get(model.displacement_name or "")
            if own is not None and np.array_equal(points, self.points[rows]):
                truth[first][:, : _width(own)] += own
        if first not in truth:
            raise ModelError(f"the simulation has no point array '{first}' to compare with")
        frame = predict(model, list(truth)) if predict else None
        guess = frame.arrays if frame else model._project(truth, places)
        errors = {}
        for name, values in truth.items():
            gap = (guess[name][places] - values).reshape(len(places), -1)
            length = np.sqrt(np.einsum("ij,ij->i", gap, gap, dtype=np.float64))
            errors["error" if name == first else name + "_error"] = length.astype(np.float32)
        return errors, frame is not None and frame.predicted


# ParaView


def _in_paraview() -> bool:
    return "paraview.detail.pythonalgorithm" in sys.modules


def _element(tag: str, inner: str = "", **attributes: object) -> str:
    listed = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    return f"<{tag}{listed}>{inner}</{tag}>"


def _property(name: str, label: str, default: Any, text: str, inner: str = "", **more: Any) -> str:
    kind = {str: "String", int: "Int", float: "Double"}[type(default)]
    return _element(
        kind + "VectorProperty",
        inner + _element("Documentation", escape(text)),
        name=name,
        label=label,
        command="Set" + name,
        number_of_elements=1,
        default_values=default,
        **more,
    )


def _range(kind: str, **limits: Any) -> str:
    return _element(kind + "RangeDomain", name="range", **limits)


def _group(label: str, *names: str) -> str:
    return _element(
        "PropertyGroup", "".join(_element("Property", name=n) for n in names), label=label
    )


def _file(name: str, label: str, **more: Any) -> str:
    chooser = _element("FileChooser", extensions="odm", file_description="OnlyDense model")
    inner = _element("FileListDomain", name="files") + _element("Hints", chooser)
    return _property(name, label, "", "The .odm file.", inner, **more)


# ParaView's Python names a property after its label, without the spaces.
_HOME = _property(
    "OnlyDenseHome",
    "OnlyDense Home",
    "",
    "The folder of the onlydense launcher. If empty, ONLYDENSE_HOME and the PATH are tried.",
    panel_visibility="advanced",
)
_FORECAST_END = _property(
    "ForecastEnd",
    "Forecast End",
    0.0,
    "The last time. 0 adds a quarter of the run's length; a time inside the run adds nothing.",
)
_PER_INTERVAL = _property(
    "FramesPerInterval",
    "Frames Per Interval",
    1,
    "Time steps for each interval between the simulation's frames.",
    _range("Int", min=1, max=16),
)
_STUDY = (
    _property("Run", "Run", 1, "Which fitted run, counted from 1.", _range("Int", min=1))
    + _property(
        "Parameters",
        "Parameters",
        "",
        "Predicts a run that was never simulated, as in speed=6400, angle=15.",
    )
    + _group("Study", "Run", "Parameters")
)
_READER = (
    _file("FileName", "File Name", panel_visibility="never")
    + _HOME
    + '<DoubleVectorProperty name="TimestepValues" command="GetTimestepValues"'
    ' information_only="1" repeatable="1"><TimeStepsInformationHelper/></DoubleVectorProperty>'
    + '<StringVectorProperty name="Contents" command="GetContents" information_only="1"'
    ' number_of_elements="1" default_values="" panel_visibility="default"/>'
    + _FORECAST_END
    + _PER_INTERVAL
    + _property(
        "NumberOfModes",
        "Number Of Modes",
        0,
        "Uses only this many leading modes; 0 uses all.",
        _range("Int", min=0),
    )
    + _property(
        "ParticleFraction",
        "Particle Fraction",
        1.0,
        "The share of the particles to show, for a quick preview.",
        _range("Double", min=0.01, max=1),
    )
    + _STUDY
    + _property(
        "Mode",
        "Mode",
        0,
        "Shows this mode swinging once as time goes from 0 to 1; 0 shows the run.",
        _range("Int", min=0),
    )
    + _property(
        "Amplitude",
        "Amplitude",
        1.0,
        "At 1 the mode warps the body by a tenth of its diagonal.",
        _range("Double", min=0, max=5),
    )
    + _group("Mode View", "Mode", "Amplitude")
)
_TABLE = (
    _file("ModelFile", "Model File")
    + _HOME
    + _FORECAST_END
    + _PER_INTERVAL
    + _property(
        "NumberOfModes",
        "Number Of Modes",
        6,
        "Lists this many leading modes of each field; 0 lists all.",
        _range("Int", min=0),
    )
    + _STUDY
)
_ERROR = (
    _file("ModelFile", "Model File")
    + _HOME
    + _property(
        "CompareWith",
        "Compare With",
        0,
        "The model's state at the same time, or the nearest that its basis comes to this frame.",
        _element(
            "EnumerationDomain",
            _element("Entry", value=0, text="Model")
            + _element("Entry", value=1, text="Projection"),
            name="enum",
        ),
    )
    + _property(
        "IdArray",
        "Id Array",
        "",
        "The array that follows particles between frames. If empty, the model's, or else order.",
    )
    + _STUDY
)

if _in_paraview():
    from paraview.util.vtkAlgorithm import smdomain, smhint, smproperty, smproxy
    from vtkmodules import vtkCommonCore as core
    from vtkmodules import vtkCommonDataModel as data
    from vtkmodules.util import numpy_support
    from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

    def _reported(method: Callable[..., None]) -> Callable[..., int]:
        """Turns a refusal in a pipeline pass into a ParaView error with no traceback."""

        @functools.wraps(method)
        def wrapper(self: Any, request: Any, inputs: Any, outputs: Any) -> int:
            try:
                method(self, request, inputs, outputs.GetInformationObject(0))
                return 1
            except ModelError as error:
                self.refuse(str(error))
                # An empty output and one message read better than VTK's cascade of failures.
                output = data.vtkDataObject.GetData(outputs)
                if output is not None:
                    output.Initialize()
                return 1

        return wrapper

    def _setter(name: str) -> Callable[[Any, Any], None]:
        def set_value(self: Any, value: Any) -> None:
            if self.settings.get(name) != value:
                self.settings[name] = value
                self.refusal = ""
                self.Modified()

        return set_value

    def _to_vtk(name: str, values: np.ndarray) -> Any:
        array = numpy_support.numpy_to_vtk(values)
        array.SetName(name)
        return array

    def _note(output: Any, name: str, value: float) -> None:
        output.GetFieldData().AddArray(_to_vtk(name, np.array([value], np.float64)))

    def _ranges(values: np.ndarray) -> List[Tuple[float, float]]:
        """The range of each component of an array, and then that of its tuples' lengths."""
        width = _width(values)
        whole = len(values) // 1024 * 1024
        # Long rows let NumPy use vector instructions on interleaved components.
        rows, rest = values[:whole].reshape(-1, 1024 * width), values[whole:].reshape(-1, width)
        low = np.concatenate([rows.min(0).reshape(-1, width), rest]).min(0)
        high = np.concatenate([rows.max(0).reshape(-1, width), rest]).max(0)
        ranges = list(zip(low.tolist(), high.tolist()))
        if width > 1:
            least, most = math.inf, 0.0
            for start in range(0, len(values), 1 << 15):
                squares = np.square(values[start : start + (1 << 15)])
                sums = squares[:, 0] + squares[:, 1]
                for c in range(2, width):
                    sums += squares[:, c]
                least, most = min(least, sums.min()), max(most, sums.max())
            ranges.append((math.sqrt(least), math.sqrt(most)))
        return ranges

    def _cache_ranges(array: Any, ranges: List[Tuple[float, float]]) -> None:
        """Fills VTK's cache of ranges. ParaView wants them after each step and is slow at it."""
        keys, width = core.vtkDataArray, array.GetNumberOfComponents()
        if not np.isfinite(ranges).all() or width > 1 and ranges[-1][1] < 1e-15:
            return  # the squares left the range of a float, so VTK must do it
        info = array.GetInformation()
        for key in (keys.PER_COMPONENT(), keys.PER_FINITE_COMPONENT()):
            components = core.vtkInformationVector()
            components.SetNumberOfInformationObjects(width)
            for c in range(width):
                keys.COMPONENT_RANGE().Set(components.GetInformationObject(c), ranges[c], 2)
            key.Set(info, components)
        if width > 1:
            keys.L2_NORM_RANGE().Set(info, ranges[-1], 2)
            keys.L2_NORM_FINITE_RANGE().Set(info, ranges[-1], 2)

    class _Algorithm(VTKPythonAlgorithmBase):
        """What the reader, the table and the filter share: properties and an open model."""

        def __init__(self, inputs: int, output: str) -> None:
            super().__init__(nInputPorts=inputs, inputType="vtkDataObject", outputType=output)
            self.settings: Dict[str, Any] = {}
            self.refusal = ""
            self._model: Optional[Model] = None
            self._warned: List[str] = []
            # VTK keeps the attributes of a deleted source for a while, and so the child process.
            weakref.finalize(self, self.__dict__.clear).atexit = False

        SetFileName = SetModelFile = _setter("file")
        SetOnlyDenseHome = _setter("home")
        SetForecastEnd = _setter("until")
        SetFramesPerInterval = _setter("split")
        SetNumberOfModes = _setter("modes")
        SetRun = _setter("run")
        SetParameters = _setter("parameters")

        def model(self) -> Model:
            path, home = self.settings.get("file"), self.settings.get("home") or ""
            if not path:
                raise ModelError("choose a model file")
            self._model = shared_model(path, home, self.settings.get("fraction", 1.0))
            return self._model

        def line(self) -> Dict[str, Any]:
            parameters = parse_parameters(self.settings.get("parameters") or "")
            return {"run": self.settings.get("run", 1), "parameters": parameters}

        def times(self) -> np.ndarray:
            until, split = self.settings.get("until") or None, self.settings.get("split", 1)
            return self.model().times(until, split, **self.line())

        def refuse(self, message: str) -> None:
            if message != self.refusal:
                core.vtkOutputWindow.GetInstance().DisplayErrorText(f"OnlyDense: {message}\n")
            self.refusal = message

        def warn(self, model: Model, until: float) -> None:
            warnings = model.warnings(until, **self.line())
            for warning in warnings:
                if warning not in self._warned:
                    core.vtkOutputWindow.GetInstance().DisplayWarningText(f"OnlyDense: {warning}\n")
            self._warned = warnings

    @smproxy.reader(
        name="OnlyDenseReader",
        label="OnlyDense Reader",
        extensions="odm",
        file_description="OnlyDense model",
        support_reload=False,
    )
    @smproperty.xml(_READER)
    class OnlyDenseReader(_Algorithm):
        """A model's run and its forecast at any time, or one of its modes swinging."""

        def __init__(self) -> None:
            super().__init__(0, "vtkDataSet")
            self._times: List[float] = []
            self._kept: Dict[str, Tuple[np.ndarray, Any]] = {}
            self._vertices = data.vtkCellArray()
            self._fields = core.vtkDataArraySelection()
            reader: Any = weakref.ref(self)  # a cycle through VTK would never be freed
            self._fields.AddObserver("ModifiedEvent", lambda *_: reader().Modified())

        SetParticleFraction = _setter("fraction")
        SetMode = _setter("mode")
        SetAmplitude = _setter("amplitude")

        @smproperty.dataarrayselection(name="Fields")
        def GetFieldSelection(self) -> Any:
            return self._fields

        def GetTimestepValues(self) -> Optional[List[float]]:
            return self._times or None

        def GetContents(self) -> str:
            model = self._model
            if model is None:
                return ""
            parts = [f"{model.mode_count} modes"]
            parts += [f"{len(model.runs)} runs"] * (len(model.runs) > 1)
            for name in model.parameters:
                values = [run[name] for run in model.runs]
                parts.append(f"{name} {min(values):g} to {max(values):g}")
            return ", ".join(parts)

        def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
            try:
                kind = data.vtkStructuredGrid if self.model().is_grid else data.vtkPolyData
            except ModelError:
                kind = data.vtkPolyData  # the next pass reports it
            if not isinstance(data.vtkDataObject.GetData(outputs), kind):
                outputs.GetInformationObject(0).Set(data.vtkDataObject.DATA_OBJECT(), kind())
            return 1

        @_reported
        def RequestInformation(self, request: Any, inputs: Any, info: Any) -> None:
            self._times = []
            info.Remove(Pipeline.TIME_STEPS())
            info.Remove(Pipeline.TIME_RANGE())
            model = self.model()
            for name in model.fields:
                self._fields.AddArray(name)
            swing = np.arange(_MODE_STEPS) / _MODE_STEPS
            self._times = (swing if self.settings.get("mode") else self.times()).tolist()
            info.Set(Pipeline.TIME_STEPS(), self._times, len(self._times))
            info.Set(Pipeline.TIME_RANGE(), [self._times[0], self._times[-1]], 2)
            if model.is_grid and model.grid:
                extent = [end for size in model.grid for end in (0, size - 1)]
                info.Set(Pipeline.WHOLE_EXTENT(), extent, 6)

        @_reported
        def RequestData(self, request: Any, inputs: Any, info: Any) -> None:
            if not self._times:
                return
            key = Pipeline.UPDATE_TIME_STEP()
            time = info.Get(key) if info.Has(key) else self._times[0]
            model, settings = self.model(), self.settings
            if settings.get("mode"):
                swing = settings.get("amplitude", 1.0) * math.cos(2 * math.pi * time)
                frame = model.mode(settings["mode"], swing)
            else:
                time = min(max(time, self._times[0]), self._times[-1])
                fields = [name for name in model.fields if self._fields.ArrayIsEnabled(name)]
                frame = model.frame(time, fields, settings.get("modes", 0), **self.line())
                if frame.predicted:
                    self.warn(model, self._times[-1])
            output = data.vtkDataObject.GetData(info)
            self._fill(output, frame, model.grid)
            output.GetInformation().Set(data.vtkDataObject.DATA_TIME_STEP(), time)
            self.refusal = ""

        def _wrap(self, name: str, values: np.ndarray) -> Any:
            """Reuses the VTK array of a constant, and with it the ranges that VTK found."""
            if name not in self._kept or self._kept[name][0] is not values:
                self._kept[name] = values, _to_vtk(name or "Points", values)
            return self._kept[name][1]

        def _fill(self, output: Any, frame: Frame, grid: Optional[List[int]]) -> None:
            count = len(frame.points)
            named = dict(frame.arrays, **{"": frame.points})
            self._kept = {name: kept for name, kept in self._kept.items() if name in named}
            arrays = {name: self._wrap(name, values) for name, values in named.items()}
            points = core.vtkPoints()
            points.SetData(arrays[""])  # this empties the cache of ranges, so it comes first
            output.SetPoints(points)
            fresh = [name for name, values in named.items() if values.flags.writeable]
            if count >= 1024:
                with ThreadPoolExecutor() as pool:
                    for name, ranges in zip(fresh, pool.map(_ranges, map(named.get, fresh))):
                        _cache_ranges(arrays[name], ranges)
            del arrays[""]
            if grid:
                output.SetDimensions(grid)
            else:
                if self._vertices.GetNumberOfCells() != count:
                    offsets = np.arange(count + 1, dtype=np.int64)
                    self._vertices = data.vtkCellArray()
                    self._vertices.SetData(
                        numpy_support.numpy_to_vtkIdTypeArray(offsets, deep=True),
                        numpy_support.numpy_to_vtkIdTypeArray(offsets[:-1], deep=True),
                    )
                output.SetVerts(self._vertices)
            for array in arrays.values():
                output.GetPointData().AddArray(array)
            if "displacement" in arrays:
                output.GetPointData().SetActiveVectors("displacement")
            for name, value in frame.notes.items():
                _note(output, name, value)

    @smproxy.source(
        name="OnlyDenseCoefficients", label="OnlyDense Coefficients", support_reload=False
    )
    @smhint.xml('<View type="XYChartView"/>')
    @smproperty.xml(_TABLE)
    class OnlyDenseCoefficients(_Algorithm):
        """The coefficients of a run and its forecast, with a row for each time."""

        def __init__(self) -> None:
            super().__init__(0, "vtkTable")

        @_reported
        def RequestData(self, request: Any, inputs: Any, info: Any) -> None:
            times = self.times()
            fields, predicted = self.model().coefficients(times.tolist(), **self.line())
            table = data.vtkTable.GetData(info)
            table.AddColumn(_to_vtk("Time", times))
            table.AddColumn(_to_vtk("predicted", predicted.astype(np.uint8)))
            for name, values in fields.items():
                digits = len(str(values.shape[1]))
                for k, column in enumerate(values.T[: self.settings.get("modes") or None], 1):
                    table.AddColumn(_to_vtk(f"{name} {k:0{digits}}", column.copy()))
            self.warn(self.model(), times[-1])

    def _leaves(dataset: Any) -> List[Any]:
        """The parts of a dataset that have points, each with its place in the composite."""
        if isinstance(dataset, data.vtkDataSet):
            return [(0, dataset)] if dataset.GetNumberOfPoints() else []
        found, walk = [], dataset.NewIterator()
        while not walk.IsDoneWithTraversal():
            part = walk.GetCurrentDataObject()
            if isinstance(part, data.vtkDataSet) and part.GetNumberOfPoints():
                found.append((walk.GetCurrentFlatIndex(), part))
            walk.GoToNextItem()
        return found

    def _positions(part: Any) -> np.ndarray:
        if isinstance(part, data.vtkPointSet):
            return numpy_support.vtk_to_numpy(part.GetPoints().GetData())
        return np.array([part.GetPoint(i) for i in range(part.GetNumberOfPoints())])

    def _joined(parts: List[Any], name: Optional[str]) -> Optional[np.ndarray]:
        arrays = [part.GetPointData().GetArray(name or "") for _, part in parts]
        if any(array is None for array in arrays):
            return None
        return np.concatenate([numpy_support.vtk_to_numpy(array) for array in arrays])

    @smproxy.filter(name="OnlyDenseError", label="OnlyDense Error", support_reload=False)
    @smproperty.xml(_ERROR)
    @smproperty.input(name="Input")
    @smdomain.datatype(dataTypes=["vtkDataSet", "vtkCompositeDataSet"])
    class OnlyDenseError(_Algorithm):
        """Adds to a simulation the length of each particle's error in a model."""

        def __init__(self) -> None:
            super().__init__(1, "vtkDataObject")
            self._steps: Sequence[float] = ()
            self._time = self._wanted = 0.0
            self._comparison: Optional[_Comparison] = None
            self._stale = True
            self._by_part = False

        SetCompareWith = _setter("project")
        SetIdArray = _setter("id")

        def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
            source, output = (data.vtkDataObject.GetData(v) for v in (inputs[0], outputs))
            if source is not None and type(output) is not type(source):
                key = data.vtkDataObject.DATA_OBJECT()
                outputs.GetInformationObject(0).Set(key, source.NewInstance())
            return 1

        def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
            self._steps = inputs[0].GetInformationObject(0).Get(Pipeline.TIME_STEPS()) or ()
            self._stale = True
            return 1

        def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
            """Asks for one of the input's own steps: the first, until it has been lined up."""
            key, wanted = Pipeline.UPDATE_TIME_STEP(), outputs.GetInformationObject(0)
            known = self._comparison
            if known is None or known.fitted.pid is None or known.model.pid is None:
                self._stale = True
            if self._steps:
                time = wanted.Get(key) if wanted.Has(key) else self._steps[0]
                self._wanted = min(self._steps, key=lambda step: abs(step - time))
                self._time = self._steps[0] if self._stale else self._wanted
                inputs[0].GetInformationObject(0).Set(key, self._time)
            return 1

        def _run_time(self, model: Model) -> float:
            """ParaView numbers files with no times 0, 1, 2; they are taken as the run's frames."""
            own = model.run_times(**self.line())
            if not self._steps:
                raise ModelError("the simulation has no time steps; open its series")
            numbers = np.arange(len(self._steps))
            if np.array_equal(self._steps, numbers) and not np.allclose(np.diff(own), 1):
                if len(numbers) != len(own):
                    raise ModelError(
                        f"the simulation's {len(numbers)} frames have no times and the model's run"
                        f" has {len(own)}; open a .pvd file, which gives them"
                    )
                return float(own[int(self._time)])
            return self._time

        def _keys(self, model: Model, parts: List[Any]) -> Optional[np.ndarray]:
            name = self.settings.get("id")
            ids = _joined(parts, name or model.id_name)
            if name and (ids is None or ids.ndim > 1):
                raise ModelError(f"the simulation has no scalar point array '{name}'")
            if ids is None:
                return None
            keys = ids.astype(np.int64)
            if self._stale:
                self._by_part = len(np.unique(keys)) < len(keys)
            if self._by_part:  # each body numbers its particles anew
                sizes = [part.GetNumberOfPoints() for _, part in parts]
                keys += np.repeat([index << 40 for index, _ in parts], sizes)
            return keys

        @_reported
        def RequestData(self, request: Any, inputs: Any, info: Any) -> None:
            request.Remove(Pipeline.CONTINUE_EXECUTING())
            source = data.vtkDataObject.GetData(inputs[0])
            parts, model = _leaves(source), self.model()
            if not parts:
                raise ModelError("the simulation has no points")
            points = np.concatenate([_positions(part) for _, part in parts])
            keys, time = self._keys(model, parts), self._run_time(model)
            if self._stale:
                self._line_up(model, points, keys, time)
                if self._wanted != self._time:
                    request.Set(Pipeline.CONTINUE_EXECUTING(), 1)
                    return
            assert self._comparison is not None
            named = {
                name: _joined(parts, name) for name in [*model.fields, model.displacement_name]
            }
            errors, predicted = self._comparison.errors(
                points,
                keys,
                {name: array for name, array in named.items() if name and array is not None},
                None
                if self.settings.get("project")
                else lambda at, fields: at.frame(time, fields, **self.line()),
            )
            output = data.vtkDataObject.GetData(info)
            _attach(source, output, errors)
            _note(output, "predicted", predicted)
            self.refusal = ""

        def _line_up(
            self, model: Model, points: np.ndarray, keys: Optional[np.ndarray], time: float
        ) -> None:
            file, home = self.settings["file"], self.settings.get("home") or ""
            known = self._comparison
            if known is None or not known.is_for(model, points, keys):
                self._comparison = None
                self._comparison = _Comparison(
                    model, lambda at: Model(file, home, points=at), points, keys, time
                )
            self._stale = False

    def _attach(source: Any, output: Any, arrays: Arrays) -> None:
        """Makes the output a copy of the source with more arrays, and leaves the source alone."""
        if isinstance(source, data.vtkDataSet):
            output.ShallowCopy(source)
        else:
            output.CopyStructure(source)
            output.GetFieldData().ShallowCopy(source.GetFieldData())
            walk = source.NewIterator()
            while not walk.IsDoneWithTraversal():
                part = walk.GetCurrentDataObject().NewInstance()
                part.ShallowCopy(walk.GetCurrentDataObject())
                output.SetDataSet(walk, part)
                walk.GoToNextItem()
        start = 0
        for _, part in _leaves(output):
            end = start + part.GetNumberOfPoints()
            for name, values in arrays.items():
                while part.GetPointData().HasArray(name):
                    name += "_"
                part.GetPointData().AddArray(_to_vtk(name, values[start:end]))
            start = end
