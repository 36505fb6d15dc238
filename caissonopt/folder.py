"""Replacing a folder's files all together, so that it never holds two runs' files side by side.

On Windows a file that Excel or a viewer has open cannot be replaced. So the new files are made in a folder of their
own; then every old one is moved out, and only then is any new one moved in. A failure puts the old ones back.
"""

import contextlib
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from studies.errors import InputError
from studies.text.language import N_


def _obstacle(path: Path) -> str | None:
    """Renaming a file to itself changes nothing, and fails just where replacing it would."""
    try:
        if os.path.lexists(path) and not path.is_symlink():
            path.open("r+b").close()
            path.replace(path)
    except OSError as error:
        return error.strerror or type(error).__name__
    return None


def check_replaceable(paths: Iterable[Path]) -> None:
    """Raise InputError for the first that could not be replaced now."""
    for path in paths:
        if reason := _obstacle(path):
            raise InputError(
                "{path} cannot be replaced ({reason}); close it in Excel or its viewer, or write elsewhere",
                path=path,
                reason=reason,
            )


def _files(folder: Path) -> list[Path]:
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def _moved_together(moves: Sequence[tuple[Path, Path]]) -> None:
    """All of them, or none."""
    made: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            made.append((source, target))
    except BaseException:
        for source, target in reversed(made):
            target.replace(source)
        raise


def _place(new: Path, folder: Path, stale: Iterable[Path]) -> None:
    names, old = _files(new), new.with_name(f"{new.name}-old")
    leaving = [path for path in dict.fromkeys((*(folder / name for name in names), *stale)) if os.path.lexists(path)]
    try:
        check_replaceable(leaving)
        out = [(path, old / path.relative_to(folder)) for path in leaving]
        _moved_together([*out, *((new / name, folder / name) for name in names)])
    except (OSError, InputError) as error:
        kept = new.rename(folder / f"not-placed-{time.strftime('%Y%m%d-%H%M%S')}-{new.name[-4:]}")
        if not _files(old):
            shutil.rmtree(old, ignore_errors=True)
        raise OSError(
            N_("{error}. The folder is as it was, and the new files are in {kept}", error=error, kept=kept)
        ) from None
    shutil.rmtree(old, ignore_errors=True)


@contextlib.contextmanager
def replacing(folder: Path, stale: Callable[[Path], Iterable[Path]] = lambda new: ()) -> Iterator[Path]:
    """A place to write files, which then take their places in `folder`. Those that `stale` names for them leave it.

    If the writing fails, or the placing, the folder stays as it was.
    """
    new = folder / f".writing-{uuid.uuid4().hex[:12]}"
    new.mkdir(parents=True)
    try:
        yield new
        leaving = stale(new)
    except BaseException:
        shutil.rmtree(new, ignore_errors=True)
        raise
    _place(new, folder, leaving)
    shutil.rmtree(new, ignore_errors=True)
