"""Usage: compare.py BUILD [ROUNDS]. Measures blocks against one thread, locks and GCC's TM.

With BASELINE naming another build folder, it measures this build against that one instead.

Each figure is the median of ratios whose two sides ran back to back, since the distance
between two cores of a virtual machine changes from second to second.
"""
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial

CXX = "clang++-" + os.environ.get("CLANG", "19")
HERE = os.path.dirname(os.path.abspath(__file__))
CASES = [("counter", 100), ("bank", 10), ("bank", 90), ("list", 0), ("list", 20), ("hash", 2), ("hash", 50),
         ("tree", 2), ("tree", 50), ("scan", 2), ("reservation", 10), ("reservation", 90)]
GCC_METHODS = ["ml_wt", "gl_wt", "serialirr"]
MILLISECONDS = 150
Run = Callable[[], float]

plugin = "-fplugin=" + os.path.abspath(os.path.join(sys.argv[1], "lib", "tmlower.so"))
rounds = int(sys.argv[2]) if len(sys.argv) > 2 else 5
folder = tempfile.TemporaryDirectory()


def build(source: str, *command: str) -> str:
    descriptor, program = tempfile.mkstemp(dir=folder.name)
    os.close(descriptor)
    subprocess.run([*command, "-std=c++17", "-O2", "-pthread", os.path.join(HERE, source), "-o", program], check=True)
    return program


def run(*command: object, **variables: str) -> Run:
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TMLOWER_")} | variables

    def once() -> float:
        # Where a file's pages lie in memory can change its speed by a third, for as long as it exists.
        with tempfile.TemporaryDirectory() as scratch:
            program = shutil.copy(str(command[0]), scratch)
            return float(subprocess.check_output([program, *map(str, command[1:])], env=environment))
    return once


def ratio(over: Run, under: Run) -> float:
    return statistics.median(over() / under() for _ in range(rounds))


def show(title: str, value: float) -> float:
    print(f"{value:7.2f}  {title}", flush=True)
    return value


def fastest(runs: list[Run]) -> Run:
    return max(runs, key=lambda each: statistics.median(each() for _ in range(3)))


def structures() -> None:
    ours, gcc = build("Workloads.cpp", CXX, plugin), build("Workloads.cpp", "g++", "-fgnu-tm")
    titles = ["1/gcc 1", "2/gcc 2", "2/1", "8/2", "tml-ra/sc"]
    print("Ratios of throughput; the numbers in the titles are threads")
    print(f"{'':16}" + "".join(f"{each:>11}" for each in titles))
    rows = []
    for name, percent in CASES:
        own = {n: partial(run, ours, name, percent, n, MILLISECONDS) for n in (1, 2, 8)}
        peer = {n: fastest([run(gcc, name, percent, n, MILLISECONDS, ITM_DEFAULT_METHOD=m) for m in GCC_METHODS])
                for n in (1, 2)}
        rows.append([ratio(own[1](), peer[1]), ratio(own[2](), peer[2]), ratio(own[2](), own[1]()),
                     ratio(own[8](), own[2]()), ratio(own[2](TMLOWER_METHOD="tml-ra"), own[2](TMLOWER_METHOD="tml-sc"))])
        print(f"{name:12}{percent:3}%" + "".join(f"{each:11.2f}" for each in rows[-1]), flush=True)
    columns = list(zip(*rows))
    print(f"{'geometric mean':16}" + "".join(f"{statistics.geometric_mean(each):11.2f}" for each in columns))
    print(f"{'least':16}" + "".join(f"{min(each):11.2f}" for each in columns))


def containers() -> None:
    ours, mutex, expert = (build("Containers.cpp", CXX, flag) for flag in (plugin, "-DMUTEX", "-DEXPERT"))
    costs = [show(f"time under orec over time under lock, one thread: {name}",
                  ratio(run(ours, name, 1, MILLISECONDS, TMLOWER_METHOD="lock"),
                        run(ours, name, 1, MILLISECONDS, TMLOWER_METHOD="orec")))
             for name in ("map", "words", "rows")]
    show("their geometric mean", statistics.geometric_mean(costs))
    for name in ("map", "words", "rows", "own"):
        two = run(ours, name, 2, MILLISECONDS)
        show(f"{name}: two threads over one", ratio(two, run(ours, name, 1, MILLISECONDS)))
        show(f"{name}: two threads, over a global mutex", ratio(two, run(mutex, name, 2, MILLISECONDS)))
        show(f"{name}: two threads, over fine locks", ratio(two, run(expert, name, 2, MILLISECONDS)))
    show("a queue with retry, beside 32 idle waiters, over condition variables",
         ratio(run(ours, "queue", 32, 200000), run(expert, "queue", 32, 200000)))
    for threads in (2, 4, 8):
        show(f"99.99th percentile of a block's time over std::mutex's, {threads} threads",
             ratio(run(ours, "tail", threads, MILLISECONDS), run(mutex, "tail", threads, MILLISECONDS)))


def compile_seconds(*flags: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([CXX, "-std=c++17", "-O2", "-DMUTEX", "-c", os.path.join(HERE, "Workloads.cpp"),
                    "-o", os.devnull, *flags], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def against(other_build: str) -> None:
    other = "-fplugin=" + os.path.abspath(os.path.join(other_build, "lib", "tmlower.so"))
    workloads: list[tuple[str, list[tuple[object, ...]]]] = [
        ("Workloads.cpp", list(CASES)), ("Containers.cpp", [(name,) for name in ("map", "words", "rows", "own")])]
    programs = [(build(source, CXX, plugin), build(source, CXX, other), cases) for source, cases in workloads]
    for threads in (1, 2):
        print(f"Throughput over that of {other_build}, {threads} thread(s)")
        ratios = [show(" ".join(map(str, case)), ratio(run(ours, *case, threads, MILLISECONDS),
                                                       run(theirs, *case, threads, MILLISECONDS)))
                  for ours, theirs, cases in programs for case in cases]
        show("their geometric mean", statistics.geometric_mean(ratios))
    ours, theirs, _ = programs[1]
    show("throughput of a queue with retry", ratio(run(ours, "queue", 32, 200000), run(theirs, "queue", 32, 200000)))
    show("compile time of a file with no transactions",
         ratio(partial(compile_seconds, plugin), partial(compile_seconds, other)))


if "BASELINE" in os.environ:
    against(os.environ["BASELINE"])
    sys.exit()
structures()
containers()
show("compile time of a file with no transactions, with the plugin over without",
     ratio(partial(compile_seconds, plugin), compile_seconds))
