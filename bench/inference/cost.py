"""usage: cost.py BUILD [SOURCE... -- FLAG...]

Builds a program with and without inferred safety, and prints the ratios of
processor time and of size. The default is this project's reader of models.
"""
import os
import pathlib
import resource
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
CLANG = os.environ.get("CLANG", "19")


def processor_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def loaded_bytes(files: list[str]) -> int:
    totals = subprocess.check_output(["size", "--totals", *files], text=True).splitlines()[-1]
    return int(totals.split()[3])


def main() -> None:
    plugin = pathlib.Path(sys.argv[1]).resolve() / "lib/tmlower.so"
    sources, flags = sys.argv[2:], ["-O2"]
    if "--" in sources:
        sources, flags = sources[:sources.index("--")], sources[sources.index("--") + 1:]
    if not sources:
        sources = [str(each) for each in sorted((ROOT / "lib/cat").glob("*.cpp"))]
        headers = subprocess.check_output([f"llvm-config-{CLANG}", "--includedir"], text=True).strip()
        flags += ["-std=c++20", f"-I{ROOT}/lib", f"-idirafter{headers}"]
    driver = f"clang-{CLANG}" if sources[0].endswith(".c") else f"clang++-{CLANG}"
    options: dict[str, list[str]] = {"plain": [], "inferred": [f"-fplugin={plugin}", "-fplugin-arg-tmlower-infer"]}
    figures: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        seconds = dict.fromkeys(options, 0.0)
        for number, source in enumerate(sources):
            for name, more in options.items():
                seconds[name] += processor_seconds(
                    [driver, *flags, *more, "-c", source, "-o", f"{folder}/{name}{number}.o"])
        for name in options:
            objects = [f"{folder}/{name}{number}.o" for number in range(len(sources))]
            has_main = " T main\n" in subprocess.check_output(["nm", *objects], text=True)
            figures[name] = [seconds[name], loaded_bytes(objects)]
            for dropping in ["--no-gc-sections", "--gc-sections"] if has_main else []:
                subprocess.run([driver, *objects, "-Wl," + dropping, "-Wl,--unresolved-symbols=ignore-all", "-lm",
                                "-o", f"{folder}/program"], check=True)
                figures[name].append(loaded_bytes([f"{folder}/program"]))
    titles = ("compile time", "object files", "program", "program, with --gc-sections")
    for title, plain, inferred in zip(titles, figures["plain"], figures["inferred"]):
        print(f"{title}: {inferred / plain:.2f} times plain Clang's")


main()
