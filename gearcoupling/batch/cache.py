"""Finished results on disk, each under a name that only the same case and the same source lead to."""

import hashlib
import json
from importlib import import_module
from pathlib import Path

from gearcoupling.batch.jobs import Job
from gearcoupling.batch.outcome import Outcome, as_sent
from gearcoupling.case import Case
from gearcoupling.case.machine import Machine
from gearcoupling.runtime.paths import PathLike, user_path
from gearcoupling.storage.files import check_output, write_atomically

FOLDER = ".gearcoupling-finished"
# In a checkout these are links, which a search of the top package does not follow.
_STAGES = ("geometry", "meshing", "postprocess", "solve")


def fingerprint() -> str:
    """A hash of the package's source, and so of its version. It is the same for a wheel and a checkout."""
    sources: dict[str, Path] = {}
    for stage in ("", *_STAGES):
        home = Path(import_module(f"gearcoupling.{stage}".rstrip(".")).__path__[0])
        sources |= {Path(stage, file.relative_to(home)).as_posix(): file for file in home.rglob("*.py")}
    digest = hashlib.sha256()
    for name, file in sorted(sources.items()):
        digest.update(name.encode() + b"\0" + file.read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()


class Cache:
    """Without a folder it keeps nothing. Failures are never kept, so that they are tried again."""

    def __init__(self, folder: PathLike | None, job: Job) -> None:
        self.folder = None if folder is None else user_path(folder) / FOLDER
        self.job = job
        self.code = fingerprint()
        if self.folder:
            check_output(self.folder)

    def get(self, case: Case | Machine) -> Outcome | None:
        if self.folder is None:
            return None
        try:
            outcome = Outcome.from_json((self.folder / self._name(case, self.code)).read_bytes())
        except (OSError, ValueError):  # absent or damaged: solve it again
            return None
        return outcome if outcome.code == self.code else None

    def put(self, case: Case | Machine, outcome: Outcome) -> None:
        # The worker's own fingerprint, in case the source changed before it started.
        if self.folder and outcome.error is None:
            write_atomically(self.folder / self._name(case, outcome.code), outcome.to_json())

    def _name(self, case: Case | Machine, code: str) -> str:
        key = json.dumps([code, self.job.name, as_sent(case)])
        return hashlib.sha256(key.encode()).hexdigest()[:32] + ".json"
