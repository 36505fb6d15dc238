"""The Python API. The command line and the service call these same functions."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from caissonopt.result import Result
from optimizer.cache import Cache, default_directory
from studies.errors import InputError
from studies.inputs.examples import example, example_names
from studies.inputs.files import read_bytes, readable_name
from studies.inputs.schema import validate
from studies.kinds import parse_study, read_study
from studies.results import result_schema
from studies.running.runner import run_study
from studies.running.study import Context, Study
from studies.seas.bundled import bundled_seas
from studies.seas.resolve import resolve_sea
from studies.seas.schema import Sea
from studies.text.language import N_, speaking

__all__ = [
    "example",
    "example_names",
    "fit",
    "fit_tide",
    "inspect",
    "load_sea",
    "load_study",
    "optimize",
    "result_schema",
    "run",
    "sea_names",
]

CacheChoice: TypeAlias = bool | str | Path | Cache | None
SeaChoice: TypeAlias = str | Path | Mapping[str, Any] | Sea
RecordFile: TypeAlias = str | Path | tuple[str, bytes]

MAX_JOBS = 256


def open_cache(choice: CacheChoice) -> Cache | None:
    """True is the default folder; False or None is no cache."""
    if isinstance(choice, str | Path):
        return Cache(choice)
    return choice if isinstance(choice, Cache) else Cache(default_directory()) if choice else None


def _checked_jobs(jobs: int | None) -> int | None:
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError("jobs must be between 1 and {max_jobs}, not {jobs}", max_jobs=MAX_JOBS, jobs=jobs)
    return jobs


def sea_names() -> list[str]:
    """The bundled sea areas."""
    return list(bundled_seas())


def load_sea(sea: SeaChoice) -> Sea:
    """A validated sea area from a bundled name, a file, or its tables."""
    return resolve_sea(sea)


def load_study(study: str | Path | Mapping[str, Any] | Study) -> Study:
    """A validated study from a file or from its tables. Raises InputError."""
    if isinstance(study, Study):
        return study
    return read_study(Path(study)) if isinstance(study, str | Path) else parse_study(study)


def run(
    study: str | Path | Mapping[str, Any] | Study,
    *,
    cache: CacheChoice = True,
    jobs: int | None = 1,
    scheduler: str | None = None,
    journal: str | Path | None = None,
    progress: Callable[[int, int], None] | None = None,
    rows_on_disk: bool = False,
) -> Result:
    """Run a study of any kind. No keyword changes its numbers.

    `jobs` is the number of worker processes, or None for every core on a large study; `scheduler` is the address of
    a Dask scheduler to use instead. An interrupted sweep resumes from `journal`, by default the cache's folder.
    `progress` is called with the number of cases done and their total. With `rows_on_disk`, the rows of a sweep
    of over 2,000 cases are a read-only sequence that is kept in a temporary file, in place of a list.
    """
    study, store = load_study(study), open_cache(cache)
    folder = Path(journal) if journal else store.directory if store else None
    context = Context(store, _checked_jobs(jobs), scheduler, folder, progress, rows_on_disk=rows_on_disk)
    with speaking("en"):  # as results are stored
        outcome = run_study(study, context)
    if store and store.write_error and store is not cache:  # whoever passes a Cache can ask it
        warnings.warn(N_("{write_error}; the results are not affected", write_error=store.write_error), stacklevel=2)
    return Result.of(study.kind, study.model_dump(mode="json", exclude_none=True), outcome)


def optimize(
    seas: SeaChoice | Sequence[SeaChoice],
    beta: float | Sequence[float] | None = None,
    *,
    cache: CacheChoice = True,
    jobs: int | None = 1,
    **tables: Any,
) -> Result:
    """Run an `optimize` study. `tables` are its other keys, such as `design={"density": 2100}`."""
    targets = {**tables.pop("targets", {}), **({} if beta is None else {"beta": beta})}
    return run({"kind": "optimize", "seas": seas, "targets": targets, **tables}, cache=cache, jobs=jobs)


def _contents(records: RecordFile | Iterable[RecordFile]) -> Iterator[tuple[str, bytes | Path]]:
    """A regular file is left for the reader to open, which may need only a part of it."""
    from studies.records.tables import MAX_RECORD_BYTES

    given: Iterable[Any] = [records] if isinstance(records, str | Path) else records
    for record in given:
        if isinstance(record, tuple):
            yield readable_name(record[0]), record[1]
        else:
            path = Path(record)
            yield readable_name(path.name), path if path.is_file() else read_bytes(path, MAX_RECORD_BYTES)


def inspect(records: RecordFile | Iterable[RecordFile], **options: Any) -> Result:
    """What the reader sees in records of any length. `options` are the flags of `caissonopt inspect`."""
    from studies.records.inspection import InspectOptions, inspect_record

    checked = validate(InspectOptions, options)
    outcome = inspect_record(_contents(records), checked)
    return Result.of("inspect", checked.model_dump(mode="json", exclude_none=True), outcome)


def fit(
    records: RecordFile | Iterable[RecordFile],
    *,
    cache: CacheChoice = True,
    jobs: int | None = 1,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> Result:
    """Fit a sea area to wave records, given as paths or in a list of (name, content).

    `options` are the flags of `caissonopt fit`, with the levels in `section` and `water` as in a sea-area file.
    With no section, Hs alone is fitted. The file's text is `result["files"]["sea.toml"]`.
    """
    from studies.fitting.sea_fit import FitOptions, fit_sea

    checked = validate(FitOptions, options)
    context = Context(open_cache(cache), _checked_jobs(jobs), progress=progress)
    with speaking("en"):
        outcome = fit_sea(_contents(records), checked, context)
    return Result.of("fit", checked.model_dump(mode="json", exclude_none=True), outcome)


def fit_tide(
    records: RecordFile | Iterable[RecordFile],
    *,
    sea: SeaChoice | None = None,
    waves: RecordFile | Iterable[RecordFile] | None = None,
    **options: Any,
) -> Result:
    """Fit the seasonal tide and the surge to gauge records, and put them in `sea` if one is given.

    `waves` are wave records, for the surge's correlation. The option `wave_reading` says how to read those, as in
    `{"unit": "cm", "facing": 180}`.
    """
    from studies.fitting import tide_fit

    base = None if sea is None else load_sea(sea)
    checked = validate(tide_fit.TideOptions, ({"name": base.name} if base else {}) | options)
    with speaking("en"):
        outcome = tide_fit.fit_tide(_contents(records), checked, base, None if waves is None else [*_contents(waves)])
    return Result.of("fit-tide", checked.model_dump(mode="json", exclude_none=True), outcome)
