"""`python -m loopflow` is the `loopflow` command, for an environment whose scripts are not on the path."""

import contextlib
import subprocess
import sys

from ._library import command_path

with subprocess.Popen([command_path(), *sys.argv[1:]]) as command:
    while command.returncode is None:
        # Ctrl-C reaches the command too, which ends in its own way.
        with contextlib.suppress(KeyboardInterrupt):
            command.wait()
sys.exit(command.returncode)
