"""Usage: measure.py BUILD. Times tmcheck, and checks the slow known answers.

DEEP=1 adds the searches that take many minutes each.
"""
import json
import os
import subprocess
import sys
import tempfile

TMCHECK = os.path.join(sys.argv[1], "bin", "tmcheck")
TARGETS = ["x86", "power", "armv8"]


def measure(command: str, verdict: str = "holds") -> float:
    """The last word is the bound, which must also be the size in the result."""
    *words, events = command.split()
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([TMCHECK, *words, "--events", events, "--json"], stdout=output)
        usage = os.wait4(process.pid, 0)[2]
        output.seek(0)
        result = json.load(output)
    seconds = float(result["seconds"])
    print(f"{command:62}{result['verdict']:15}{seconds:8.1f} s{usage.ru_maxrss // 1024:6} MiB",
          *(result.get("tests") or {}).values(), flush=True)
    if (result["verdict"], result["events"]) != (verdict, int(events)):
        sys.exit(f"expected '{verdict}' at {events} events")
    return seconds


def against_plain(command: str) -> None:
    limit = 12 * measure(command)
    *words, events = command.split()
    run = subprocess.run([TMCHECK, *words, "--events", events, "--plain", "--json", "--timeout", str(limit)],
                         stdout=subprocess.PIPE)
    result = json.loads(run.stdout)
    if result["verdict"] == "counterexample":
        sys.exit("the plain encoding disagrees")
    bound = "" if result["verdict"] == "holds" else "more than "
    print(f"    the plain encoding takes {bound}{12 * result['seconds'] / limit:.1f} times as long", flush=True)


measure("mapping textbook-armv8 5")
for target in TARGETS:
    measure(f"mapping {target} 6")
    measure(f"mapping {target} --fallback 4")
    measure(f"elision {target} 10")
measure("mapping armv8 --solver cadical 6")
measure("synth x86-tm --baseline x86 5", "finished")
measure("synth x86-tm --baseline x86 7", "finished")
measure("synth power-tm --baseline power 4", "finished")
measure("synth power-tm --baseline power 5", "finished")
measure("prove monotonicity --model x86-tm 6")
measure("prove monotonicity --model cpp-tm 6")
against_plain("mapping armv8 6")
against_plain("elision armv8 10")
measure("mapping textbook-x86 6")
measure("mapping textbook-armv8 6")
measure("mapping textbook-power 6", "counterexample")
measure("mapping textbook-power --blocks atomic 6")
measure("mapping textbook-power --target power-tm-strict 6", "counterexample")
measure("elision textbook-x86 10")
if os.environ.get("DEEP"):
    for target in TARGETS:
        measure(f"mapping {target} --fallback 5")
        measure(f"elision {target} 12")
        measure(f"mapping {target} 7")
    measure("mapping x86 8")
