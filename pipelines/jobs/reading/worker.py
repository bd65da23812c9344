"""A reader process: one request a line on standard input, one reading a line on standard output."""

import gc
import os
import signal
import sys
from pathlib import Path

import msgspec

from extract.files.limits import read_file
from extract.reader import read_document
from models.failure import failed_reading
from models.statement import Outcome, Reading, ReadOptions, RefusedError


def _read(path: str, options: ReadOptions) -> Reading:
    try:
        return read_document(read_file(Path(path)), options)
    except RefusedError as refusal:
        return Reading(refusal.outcome, str(refusal))
    except OSError as error:
        return failed_reading(f"The file cannot be opened: {error.strerror or error}.")
    except (MemoryError, ImportError) as error:  # faults of the machine or the installation
        return failed_reading(f"The reader could not run ({type(error).__name__}: {error}).")
    except Exception as error:  # whatever a hostile or odd file provokes is that file's outcome
        return Reading(Outcome.UNREADABLE, f"The reader failed on this file ({type(error).__name__}: {error}).")


def serve() -> None:
    gc.set_threshold(200_000)  # large tables make millions of objects and no cycles
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    # Libraries may print; only answers may reach the parent's pipe.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    for request in sys.stdin.buffer:
        path, options = msgspec.json.decode(request, type=tuple[bytes, ReadOptions])
        answers.write(msgspec.json.encode(_read(os.fsdecode(path), options)) + b"\n")
        answers.flush()
        gc.collect(1)


if __name__ == "__main__":
    try:
        serve()
    except BrokenPipeError:
        os._exit(0)
