"""Usage: peak.py BUILD. Measures the memory of one long block, at two lengths."""
import os
import subprocess
import sys
import tempfile

SOURCE = os.path.join(os.path.dirname(os.path.abspath(__file__)), "Churn.cpp")
METHODS = ["lock", "rwlock", "tml-sc", "tml-ra", "norec", "orec"]
ROUNDS = {"cells": 20_000_000, "strings": 1_000_000}


def build(program: str, flag: str) -> str:
    subprocess.run(["clang++-" + os.environ.get("CLANG", "19"), "-O2", flag, SOURCE, "-o", program], check=True)
    return program


def peak(program: str, workload: str, rounds: int, method: str) -> int:
    return int(subprocess.check_output([program, workload, str(rounds)], env=os.environ | {"TMLOWER_METHOD": method}))


with tempfile.TemporaryDirectory() as folder:
    plugin = os.path.abspath(os.path.join(sys.argv[1], "lib", "tmlower.so"))
    ours, plain = build(os.path.join(folder, "ours"), "-fplugin=" + plugin), build(os.path.join(folder, "plain"), "-DPLAIN")
    print("Peak memory with the block, over that of the same program without it")
    print(f"{'':20}{'plain KiB':>10}" + "".join(f"{method:>8}" for method in METHODS))
    for name, least in ROUNDS.items():
        for count in (least, 10 * least):
            without = peak(plain, name, count, "")
            ratios = "".join(f"{peak(ours, name, count, method) / without:8.2f}" for method in METHODS)
            print(f"{name:8}{count:12,}{without:10}{ratios}", flush=True)
