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

_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # large tables make millions of objects and no cycles
_STANDARD_OUTPUT, _STANDARD_ERROR = 1, 2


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
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    # Libraries may print; only answers may reach the parent's pipe.
    answers = os.fdopen(os.dup(_STANDARD_OUTPUT), "wb")
    os.dup2(_STANDARD_ERROR, _STANDARD_OUTPUT)
    answers.write(b"\n")  # started: from here on, time counts against a file
    answers.flush()
    for request in sys.stdin.buffer:
        path, options = msgspec.json.decode(request, type=tuple[bytes, ReadOptions])
        answers.write(msgspec.json.encode(_read(os.fsdecode(path), options)))
        answers.write(b"\n")  # apart, as joining them would copy a large table's answer
        answers.flush()
        gc.collect(generation=1)  # this file's objects, without a walk through the libraries'


if __name__ == "__main__":
    try:
        serve()
    except OSError:  # the parent has gone: a broken pipe, which Windows reports as an invalid argument
        os._exit(0)
