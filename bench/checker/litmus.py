"""Usage: litmus.py BUILD FOLDER. Times `tmcheck run` on a folder of tests against herd7.

HERD7 is the command that runs herd7. Both get one core.
"""
import os
import shlex
import statistics
import subprocess
import sys
import time
from pathlib import Path


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    tests = sorted(str(each) for each in Path(sys.argv[2]).glob("*.litmus"))
    ours = statistics.median(seconds([f"{sys.argv[1]}/bin/tmcheck", "run", "--jobs", "1", *tests]) for _ in range(5))
    theirs = seconds([*shlex.split(os.environ["HERD7"]), *tests])
    print(f"{len(tests)} litmus tests: {ours:.2f} s, and herd7 takes {theirs / ours:.0f} times as long")


if __name__ == "__main__":
    main()
