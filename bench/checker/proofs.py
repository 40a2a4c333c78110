"""Usage: proofs.py BUILD. Times each proof beside the same mapping's search to 7 events."""
import sys

from timing import run

MAX_MIB = 2048


def timed(command: str, verdict: str) -> tuple[float, int]:
    result, seconds, memory = run(command)
    print(f"{command:62}{result['verdict']:15}{seconds:8.2f} s{memory:6} MiB", flush=True)
    if result["verdict"] != verdict:
        sys.exit(f"expected '{verdict}'")
    return seconds, memory


def against_search(mapping: str) -> None:
    proof, memory = timed(f"mapping {mapping} all", "proved")
    search, _ = timed(f"mapping {mapping} 7", "holds")
    print(f"    the search takes {search / proof:.1f} times as long as the proof", flush=True)
    if proof >= search or memory >= MAX_MIB:
        sys.exit("the proof costs too much")


for name in ("x86", "power", "armv8", "riscv", "riscv-psabi", "riscv-table-a6"):
    against_search(name)
for job in ("elision x86", "elision power", "elision armv8", "mapping x86 --fallback", "mapping armv8 --fallback"):
    timed(job + " all", "proved")
