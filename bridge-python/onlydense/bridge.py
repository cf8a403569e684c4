"""The child process `onlydense bridge`, and the messages on its pipes.

A message is a line with a marker and a JSON object, then the bytes of the arrays that the object
lists. Message.java is the other end.
"""

import collections
import contextlib
import json
import os
import subprocess
import sys
import tempfile
import weakref
from typing import IO, Any, Callable, Deque, Dict, Optional

import numpy as np

from .frames import Arrays, components
from .memory import SharedMemory
from .requests import ModelError, Reply

_MARKER = b"onlydense-bridge-3 "
_SET_PIPE_SIZE = 1031  # Linux's F_SETPIPE_SZ, which fcntl names only from Python 3.10

#: How long a cancelled job may take to clean up, before each stronger way to stop it.
_GRACE_SECONDS = 3

#: Is told of a job's progress, notes and warnings. It cancels the job by raising.
Listener = Callable[[Dict[str, Any]], None]


def _stop(child: "subprocess.Popen[bytes]", log: IO[bytes]) -> None:
    child.kill()
    child.wait()
    for stream in filter(None, (child.stdin, child.stdout, log)):
        with contextlib.suppress(OSError):  # a request that the child never read
            stream.close()


class Bridge:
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
        self._memory = SharedMemory()
        self._frame_size = 0
        #: The last lines that were no replies. A JVM that cannot start says why among them.
        self._stray: Deque[bytes] = collections.deque(maxlen=20)
        self._listener: Optional[Listener] = None
        #: It was closed because an exception, such as Ctrl-C, broke off a request.
        self.interrupted = False
        self.close = weakref.finalize(self, _stop, self.child, self._log)
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(OSError):  # the default size is only slower
                fcntl.fcntl(self._replies, _SET_PIPE_SIZE, 1 << 20)

    def ask(self, name: str, arrays: Optional[Arrays] = None, **values: Any) -> Reply:
        return self._exchange(dict(values, ask=name), arrays or {}, None)

    def ask_frame(self, name: str, **values: Any) -> Reply:
        """Asks for a reply that is likely to be as large as the last of its kind."""
        with self._memory.offer(self._frame_size) as (place, block):
            reply, arrays = self._exchange(dict(values, ask=name, memory=place), {}, block)
        self._frame_size = reply["size"]
        return reply, arrays

    def ask_job(self, name: str, listener: Listener, **values: Any) -> Reply:
        """Asks for long work. If it is interrupted, the child cleans up and ends."""
        self._listener = listener
        try:
            return self.ask(name, **values)
        finally:
            self._listener = None

    def _cancel(self) -> None:
        """A job stops when nobody reads its progress."""
        with contextlib.suppress(OSError):
            self._replies.close()
            self._requests.close()
        for _ in range(2):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.child.wait(_GRACE_SECONDS)
            self.child.terminate()

    def _exchange(
        self, values: Dict[str, Any], arrays: Arrays, block: Optional[np.ndarray]
    ) -> Reply:
        if not self.close.alive:
            raise ModelError("the model is closed")
        try:
            self._send(values, arrays)
            reply, received = self._receive(block)
            while self._listener and "event" in reply:
                self._listener(reply)
                reply, received = self._receive(block)
        except (OSError, EOFError):
            raise self._failure() from None
        except BaseException:
            self.interrupted = True
            try:
                if self._listener:
                    self._cancel()
            finally:
                self.close()  # half a message is left in the pipe
            raise
        if "error" in reply:
            raise ModelError(reply["error"])
        return reply, received

    def _send(self, values: Dict[str, Any], arrays: Arrays) -> None:
        values["arrays"] = [
            {"name": name, "type": a.dtype.name, "length": a.size, "components": components(a)}
            for name, a in arrays.items()
        ]
        self._requests.write(_MARKER + json.dumps(values).encode() + b"\n")
        for array in arrays.values():
            self._requests.write(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
        self._requests.flush()

    def _receive(self, block: Optional[np.ndarray]) -> Reply:
        line = b""
        while _MARKER not in line:
            self._stray.append(line)
            line = self._replies.readline()
            if not line.endswith(b"\n"):
                raise EOFError
        reply = json.loads(line.split(_MARKER, 1)[1])
        arrays = {}
        for item in reply["arrays"]:
            kind = np.dtype(item["type"]).newbyteorder("<")
            size = item["length"] * kind.itemsize
            if block is not None and "offset" in item:
                raw = block[item["offset"] : item["offset"] + size]
            else:
                raw = np.empty(size, np.uint8)
                if self._replies.readinto(raw.data) != size:
                    raise EOFError
            width = item["components"]
            arrays[item["name"]] = raw.view(kind).reshape((-1, width) if width > 1 else -1)
        return reply, arrays

    def _failure(self) -> ModelError:
        try:
            code = self.child.wait(5)
            how = f"was killed by signal {-code}" if code < 0 else f"ended with code {code}"
        except subprocess.TimeoutExpired:
            how = "stopped answering"
        self._log.seek(0)
        text = b"".join([*self._stray, self._log.read()])
        lines = text.decode(errors="replace").splitlines()
        said = [line for line in lines if line.strip() and not line.startswith("\t")][-8:]
        self.close()
        return ModelError("\n".join([f"the Java side (onlydense bridge) {how}"] + said))
