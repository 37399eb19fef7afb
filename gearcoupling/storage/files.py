"""Saving without loss: a set of files appears whole or not at all, and only ours are replaced.

    check_output(folder, ["summary.json"])        # before the computation
    with staged_output(folder, "run") as stage:   # after it
        (stage / "summary.json").write_text(...)

A file of ours that the user has edited makes way under another name, with a FileKeptWarning.
"""

import itertools
import os
import shutil
import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

from gearcoupling.errors import FileKeptWarning, InputError
from gearcoupling.runtime.paths import PathLike, user_path
from gearcoupling.storage.manifest import MANIFEST, Entry, checksum, listed_as, manifest_text, read_manifest
from gearcoupling.storage.windows import FileInUseError, longest_path, move, require_closed

_SCRATCH = ".gearcoupling-staging-"
_ABANDONED_AFTER = 24 * 3600  # seconds
_FLUSHING = 8  # files at a time, since each mostly waits for the disk


def check_output(folder: PathLike, names: Iterable[str] = ()) -> None:
    """Raise InputError if the folder cannot be written, or a file of one of these names may not be."""
    folder, names = user_path(folder), list(names)
    nearest = next((path for path in (folder, *folder.absolute().parents) if os.path.lexists(path)), None)
    if nearest is None or not nearest.is_dir():  # on Windows, even the drive may be missing
        raise InputError(f"{nearest or folder.anchor} is not a folder: choose another output folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest} may not be written to: choose another output folder")
    staged = os.path.abspath(_scratch_in(folder) / "new" / max(["summary.json", *names], key=len))  # noqa: PTH100
    if (excess := len(staged) - longest_path()) > 0:
        raise InputError(
            f"the path of {folder} is {excess:.0f} characters too long for Windows: choose a shorter one"
        )
    ours, problems = read_manifest(folder), []
    for name in (name for name in names if os.path.lexists(folder / name)):
        if listed_as(folder, name, ours) is None:
            problems.append(
                f"{folder / name} was not written by gearcoupling and would be overwritten: "
                "move it, or choose another output folder"
            )
            continue
        try:
            require_closed(folder / name)
        except FileInUseError as error:
            problems.append(str(error))
    if problems:
        raise InputError(problems)


@contextmanager
def staged_output(folder: PathLike, job: str, *, keep_earlier: bool = False) -> Iterator[Path]:
    """Yield an empty folder to write into, and move its files to `folder` if the block succeeds.

    Files from an earlier save of the same `job` that this one lacks are removed, unless the user has
    changed them or `keep_earlier` is set, as for results that are saved one by one.
    """
    folder = user_path(folder)
    check_output(folder)
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    _remove_abandoned(folder)
    scratch = _scratch_in(folder)
    try:
        (scratch / "new").mkdir(parents=True)
        yield scratch / "new"
        kept = _swap(folder, scratch, job, keep_earlier)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # succeeds only if nothing was saved
    for path, place in kept.items():
        _announce(path, place)


def written_by(folder: PathLike, name: str) -> str | None:
    """The job that saved a file, if the file is ours."""
    entry = read_manifest(user_path(folder)).get(name)
    return entry["job"] if entry else None


def write_atomically(path: PathLike, content: str | bytes, *, keep_old: bool = False) -> None:
    """Replace one file, which is never seen half written. With `keep_old`, that file lives on beside it."""
    path = user_path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    staged = _scratch_in(path.parent)
    kept = [(path, _keeping_place(path))] if keep_old else []
    try:
        staged.write_bytes(content.encode() if isinstance(content, str) else content)
        _flush(staged)
        with _moved(kept):
            move(staged, path)
    finally:
        staged.unlink(missing_ok=True)
    for _, place in kept:
        _announce(path, place)


def check_new(path: PathLike) -> None:
    """Raise InputError if a file of this name exists, or cannot be made."""
    path = user_path(path)
    if os.path.lexists(path):
        raise InputError(f"{path} already exists and is left as it is: choose another name")
    check_output(path.parent, [path.name])


def write_new(path: PathLike, content: str) -> None:
    """Write a file that the user will own, never over another."""
    check_new(path)
    write_atomically(path, content)


def _scratch_in(folder: Path) -> Path:
    """A new name inside the folder, so that a move is a rename within one file system.

    Not `mkdtemp`'s: on Windows, files made there stay private wherever they are moved.
    """
    return folder / f"{_SCRATCH}{os.urandom(4).hex()}"


def _swap(folder: Path, scratch: Path, job: str, keep_earlier: bool) -> dict[Path, Path]:
    """Put the staged files in their places, and return where each edited one went."""
    new, old = scratch / "new", scratch / "old"
    names = sorted(path.relative_to(new).as_posix() for path in new.rglob("*") if path.is_file())
    check_output(folder, names)
    before = read_manifest(folder)
    with ThreadPoolExecutor(_FLUSHING) as pool:
        flushed = pool.map(_flush, [new / name for name in names])
        written = {name: Entry(job=job, checksum=checksum(new / name)) for name in names}
        list(flushed)  # raises what any of them did
    leaving: dict[str, Path] = {}
    kept: dict[Path, Path] = {}
    for name in names:
        if listed := listed_as(folder, name, before):
            leaving[listed], path = old / listed, folder / listed
            if checksum(path) not in (before[listed]["checksum"], written[name]["checksum"]):
                leaving[listed] = kept[path] = _keeping_place(path)
    for name, entry in before.items():
        is_stale = not keep_earlier and entry["job"] == job and name not in leaving
        if is_stale and entry["checksum"] == checksum(folder / name):
            leaving[name] = old / name
    moves = [(folder / name, place) for name, place in leaving.items()]
    # Claim the new names first: even after a power cut, no file of ours then looks foreign.
    _write_manifest(folder, written | before)
    try:
        with _moved([*moves, *((new / name, folder / name) for name in names)]):
            _write_manifest(folder, {name: e for name, e in before.items() if name not in leaving} | written)
    except BaseException:
        with suppress(OSError):
            _write_manifest(folder, before)
        raise
    return kept


@contextmanager
def _moved(moves: Sequence[tuple[Path, Path]]) -> Iterator[None]:
    """Make all the moves, and take them back if one of them or the block fails."""
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((source, target))
            move(source, target)
        yield
    except BaseException:
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                move(target, source)
        raise


def _keeping_place(path: Path) -> Path:
    """design.kept.toml, then design.kept-2.toml. No stem of ours has a dot, so no save will want it."""
    marks = itertools.chain(["kept"], (f"kept-{number}" for number in itertools.count(2)))
    places = (path.with_name(f"{path.stem}.{mark}{path.suffix}") for mark in marks)
    return next(place for place in places if not os.path.lexists(place))


def _announce(path: Path, place: Path) -> None:
    message = (
        f"{path} was not as gearcoupling had written it, so it is kept as {place.name} beside the new one"
    )
    # `warn` would show the same text only once in a session.
    warnings.warn_explicit(message, FileKeptWarning, __name__, 0)


def _write_manifest(folder: Path, files: dict[str, Entry]) -> None:
    if files:
        write_atomically(folder / MANIFEST, manifest_text(files))
    else:
        (folder / MANIFEST).unlink(missing_ok=True)


def _flush(path: Path) -> None:
    """Some file systems report a full disk only when the data is forced out."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def _remove_abandoned(folder: Path) -> None:
    """Clear what a killed process left behind, but not what a running one is writing."""
    for scratch in folder.glob(f"{_SCRATCH}*"):
        with suppress(OSError):
            if time.time() - scratch.stat().st_mtime > _ABANDONED_AFTER:
                shutil.rmtree(scratch) if scratch.is_dir() else scratch.unlink()
