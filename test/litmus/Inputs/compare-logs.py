"""Usage: compare-logs.py EXPECTED ACTUAL. Compares two logs in herd's format."""
import sys


def results(path):
    """Maps each test to its kind, states, verdict and observation."""
    found = {}
    for block in ("\n" + open(path).read()).split("\nTest ")[1:]:
        lines = block.splitlines()
        count = int(lines[1].split()[1])
        observation = next(line for line in lines if line.startswith("Observation"))
        found[lines[0].split()[0]] = (lines[:count + 3], observation.split()[2])
    return found


expected, actual = results(sys.argv[1]), results(sys.argv[2])
wrong = [name for name in expected.keys() | actual.keys() if expected.get(name) != actual.get(name)]
for name in sorted(wrong)[:5]:
    print(f"{name}:\n  expected {expected.get(name)}\n  actual   {actual.get(name)}")
print(f"{len(expected) - len(wrong)} of {len(expected)} agree")
sys.exit(bool(wrong) or not expected)
