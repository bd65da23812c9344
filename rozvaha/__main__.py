"""`python -m rozvaha` is the `rozvaha` command."""

import os
import sys

from rozvaha._import_path import users_folders_last

if __name__ == "__main__":
    sys.path[:] = users_folders_last()  # `-m` has put the working directory first
    os.environ["PYTHONPATH"] = os.pathsep.join(sys.path)  # for the reader processes

    from pipelines.cli import main

    main()
