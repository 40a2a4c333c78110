"""Usage: compare.py BUILD [REPETITIONS]. Measures the plugin against GCC's TM."""
import os
import resource
import statistics
import subprocess
import sys
import tempfile

HERE = os.path.dirname(os.path.abspath(__file__))
CASES = [("counter", 100), ("bank", 10), ("bank", 90), ("list", 0), ("list", 20), ("hash", 2), ("hash", 50),
         ("tree", 2), ("tree", 50), ("scan", 2), ("reservation", 10), ("reservation", 90)]
GCC_METHODS = ["ml_wt", "gl_wt", "serialirr"]
MILLISECONDS = 150

plugin = "-fplugin=" + os.path.abspath(os.path.join(sys.argv[1], "lib", "tmlower.so"))
repetitions = int(sys.argv[2]) if len(sys.argv) > 2 else 3
folder = tempfile.TemporaryDirectory()


def build(name: str, *command: str) -> str:
    program = os.path.join(folder.name, name)
    subprocess.run([*command, "-std=c++17", "-O2", "-pthread", os.path.join(HERE, "Workloads.cpp"), "-o", program],
                   check=True)
    return program


def rate(program: str, case: tuple[str, int], threads: int, **variables: str) -> float:
    environment = {k: v for k, v in os.environ.items() if k != "TMLOWER_METHOD"} | variables
    command = [program, case[0], str(case[1]), str(threads), str(MILLISECONDS)]
    return statistics.median(float(subprocess.check_output(command, env=environment)) for _ in range(repetitions))


def throughput() -> None:
    ours, gcc = build("ours", "clang++-19", plugin), build("gcc", "g++", "-fgnu-tm")
    mutex = build("mutex", "g++", "-DMUTEX")
    print("Millions of transactions a second, and ours over the best of GCC's methods")
    print(f"{'':17}" + "".join(f"| {n} thread(s): ours   gcc  mutex ratio " for n in (1, 2)) + "|  8/2  tml-ra/sc")
    columns: list[list[float]] = [[], [], [], []]
    for case in CASES:
        line = f"{case[0]:12}{case[1]:3}% "
        for threads in (1, 2):
            own = rate(ours, case, threads)
            peer = max(rate(gcc, case, threads, ITM_DEFAULT_METHOD=each) for each in GCC_METHODS)
            columns[threads - 1].append(own / peer)
            line += f"|{own / 1e6:18.2f}{peer / 1e6:6.2f}{rate(mutex, case, threads) / 1e6:7.2f}{own / peer:6.2f} "
        columns[2].append(rate(ours, case, 8) / own)
        columns[3].append(rate(ours, case, 2, TMLOWER_METHOD="tml-ra") / rate(ours, case, 2, TMLOWER_METHOD="tml-sc"))
        print(f"{line}|{columns[2][-1]:5.2f}{columns[3][-1]:11.2f}", flush=True)
    for title, column in zip(("one thread", "two threads", "eight over two", "tml-ra over tml-sc"), columns):
        print(f"{title}: geometric mean {statistics.geometric_mean(column):.2f}, least {min(column):.2f}")


def compile_seconds(*flags: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(["clang++-19", "-std=c++17", "-O2", "-DMUTEX", "-c", os.path.join(HERE, "Workloads.cpp"),
                    "-o", os.devnull, *flags], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


throughput()
ratios = [compile_seconds(plugin) / compile_seconds() for _ in range(5 * repetitions)]
print(f"compile time of a file with no transactions, with the plugin over without: {statistics.median(ratios):.3f}")
