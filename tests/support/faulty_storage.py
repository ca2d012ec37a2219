"""A storage that misbehaves while a file of the fault's name lies in the folder `faults`."""

import errno
import os
import signal
import time
import traceback
from pathlib import Path

from waveportal.storage import DurableStorage


class FaultyStorage(DurableStorage):
    def __init__(self, faults, **options):
        super().__init__(**options)
        self.faults = Path(faults)

    def _save(self, name, content):
        folder = name.split("/")[0]
        if (self.faults / f"full-{folder}").exists():
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        while (self.faults / f"hold-{folder}").exists():
            (self.faults / "holding").touch()
            time.sleep(0.05)
        return super()._save(name, content)

    def _open(self, name, mode="rb"):
        """A file that starts with "crash in MODULE" kills the process that opens it from there."""
        with open(self.path(name), "rb") as file:
            head = file.read(40)
        callers = {Path(frame.filename).stem for frame in traceback.extract_stack()}
        if head.startswith(b"crash in ") and head.split()[2].decode() in callers:
            os.kill(os.getpid(), signal.SIGKILL)
        return super()._open(name, mode)
