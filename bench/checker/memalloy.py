"""Times Memalloy's own queries, in a built copy of its PLDI 2018 artifact."""
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

SETTINGS = {"OS": "amd64-linux", "JAVA_HEAP_SIZE": "3g", "SOLVER": "glucose"}


class Memalloy:
    """Each query gives its seconds, and how many solutions it found."""

    def __init__(self, root: str) -> None:
        self.root = Path(root).resolve()

    def mapping(self) -> tuple[float, int]:
        """From C++ to ARMv8, at 5 events."""
        self._translate("c11_lahav", "aarch64_txn")
        query = (self.root / "mappings" / "checking_c11_arm8.als").read_text()
        query = query.replace("../mappings/fences_as_relations/", "").replace("open ../", "open ../../")
        return self._solve(query, "once")

    def tests(self, arch: str, model: str, events: int) -> tuple[float, int]:
        """The minimal executions that adding transactions to a model forbids."""
        self._translate(model, model + "_txn")
        with tempfile.NamedTemporaryFile("r", suffix=".als") as query:
            self._run("./pp_comparator", "-arch", arch, "-satisfies", f"models/{model}.cat",
                      "-violates", f"models/{model}_txn.cat", "-events", str(events),
                      "-fencerels", "-exact", "-minimal", "-o", query.name)
            return self._solve(query.read(), "iter")

    def _run(self, *command: str, folder: str = ".") -> None:
        subprocess.run(command, cwd=self.root / folder, env=os.environ | SETTINGS, check=True,
                       stdout=subprocess.DEVNULL)

    def _translate(self, *models: str) -> None:
        for model in models:
            self._run("./cat2als", "-fencerels", "-u", "3", f"models/{model}.cat")

    def _solve(self, query: str, mode: str) -> tuple[float, int]:
        with tempfile.TemporaryDirectory(dir=self.root) as scratch:
            # A query and the mapping look for their models two folders up.
            folder = Path(scratch, "query")
            folder.mkdir()
            shutil.copy(self.root / "mappings" / "c11_arm8.als", folder)
            (folder / "query.als").write_text(query)
            started = time.monotonic()
            self._run("bash", f"runalloy_{mode}.sh", str(folder / "query.als"), "0", str(folder), folder="alloystar")
            return time.monotonic() - started, len(list(folder.glob("*.xml")))
