"""Usage: measure.py BUILD. Times tmcheck, and checks the slow known answers.

DEEP=1 adds the searches that take many minutes each. MEMALLOY=DIR adds a
comparison with the built copy of Memalloy there, and RELEASED=FILE one with
the tmcheck of an earlier release.
"""
import os
import re
import statistics
import sys
import tempfile

from memalloy import Memalloy
from timing import run

ROOT = os.path.abspath(os.path.join(os.path.dirname(__file__), "..", ".."))
RELEASED, MEMALLOY = (os.environ.get(name) and os.path.abspath(os.environ[name]) for name in ("RELEASED", "MEMALLOY"))
TARGETS = ["x86", "power", "armv8"]


def measure(command: str, verdict: str = "holds") -> float:
    """A run of under two seconds is the median of five."""
    result, seconds, memory = run(command)
    if seconds < 2:
        seconds = statistics.median([seconds] + [run(command)[1] for _ in range(4)])
    print(f"{command:62}{result['verdict']:15}{seconds:8.2f} s{memory:6} MiB",
          *(result.get("tests") or {}).values(), flush=True)
    if (result["verdict"], result["events"]) != (verdict, int(command.split()[-1])):
        sys.exit(f"expected '{verdict}' at the bound")
    return seconds


def against_plain(command: str) -> None:
    ours = measure(command)
    result, seconds, _ = run(command, "--plain", "--timeout", str(20 * ours))
    if result["verdict"] == "counterexample":
        sys.exit("the plain encoding disagrees")
    bound = "" if result["verdict"] == "holds" else "more than "
    print(f"    the plain encoding takes {bound}{seconds / ours:.1f} times as long", flush=True)


def against_memalloy(command: str, verdict: str, theirs: tuple[float, int]) -> None:
    seconds, solutions = theirs
    if (solutions == 0) != (verdict == "holds"):
        sys.exit(f"Memalloy disagrees on '{command}'")
    ours = measure(command, verdict)
    print(f"    Memalloy takes {seconds:.0f} s, {seconds / ours:.0f} times as long", flush=True)


def without_cas(name: str) -> str:
    """The path of a copy of a shipped mapping without its compare-exchange rows."""
    with open(os.path.join(ROOT, "mappings", name + ".yaml"), encoding="utf-8") as shipped:
        rows = re.sub(r"^cas:\n( .*\n)*", "", shipped.read(), flags=re.MULTILINE)
    with open(name + ".yaml", "w", encoding="utf-8") as copy:
        copy.write(rows)
    return copy.name


def against_release(command: str) -> None:
    ours = measure(command)
    if RELEASED:
        theirs = statistics.median(run(command, program=RELEASED)[1] for _ in range(5 if ours < 2 else 1))
        print(f"    that is {ours / theirs:.2f} times as long as the release takes", flush=True)


WORK = tempfile.TemporaryDirectory()
os.chdir(WORK.name)
for name in TARGETS + ["riscv", "riscv-psabi", "riscv-table-a6", "armv8-abi-64", "armv8-abi-128 --target armv8"]:
    measure(f"mapping {name} 6")
for target in map(without_cas, TARGETS):
    for job in ("mapping {} 5", "mapping {} 7", "mapping {} --fallback 5", "elision {} 12"):
        against_release(job.format(target))
    against_plain(f"mapping {target} 6")
    against_plain(f"elision {target} 10")
measure("mapping armv8.yaml --solver cadical 7")
measure("synth x86-tm --baseline x86 5", "finished")
measure("synth x86-tm --baseline x86 7", "finished")
measure("synth power-tm --baseline power 4", "finished")
measure("synth power-tm --baseline power 5", "finished")
measure("prove monotonicity --model x86-tm 6")
measure("prove monotonicity --model cpp-tm 6")
measure("mapping textbook-x86 6")
measure("mapping textbook-armv8 6")
measure("mapping textbook-power 6", "counterexample")
measure("mapping textbook-power --blocks atomic 6")
measure("mapping textbook-power --target power-tm-strict 6", "counterexample")
measure("elision textbook-x86 10")
if MEMALLOY:
    peer = Memalloy(MEMALLOY)
    against_memalloy("mapping textbook-armv8 5", "holds", peer.mapping())
    against_memalloy("compare x86 x86-tm --all 5", "finished", peer.tests("X86", "x86tso", 5))
    against_memalloy("compare power power-tm --all 4", "finished", peer.tests("PPC", "ppc", 4))
if os.environ.get("DEEP"):
    for target in TARGETS:
        measure(f"mapping {target}.yaml --fallback 6")
    for target in TARGETS:
        measure(f"mapping {target}.yaml 8")
