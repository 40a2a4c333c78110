"""Runs the tmcheck of the build folder that the first argument names."""
import json
import os
import subprocess
import sys
import tempfile
import time
from typing import Any

TMCHECK = os.path.abspath(os.path.join(sys.argv[1], "bin", "tmcheck"))


def run(command: str, *flags: str, program: str = TMCHECK) -> tuple[dict[str, Any], float, int]:
    """The last word is the bound. Gives the result, the wall time and the MiB."""
    *words, events = command.split()
    with tempfile.TemporaryFile() as output:
        started = time.monotonic()
        process = subprocess.Popen([program, *words, "--events", events, "--json", *flags], stdout=output)
        usage = os.wait4(process.pid, 0)[2]
        seconds = time.monotonic() - started
        output.seek(0)
        return json.load(output), seconds, usage.ru_maxrss // 1024
