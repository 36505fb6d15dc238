"""The commands that run studies."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from caissonopt.cli.output import (
    AsJson,
    CacheFolder,
    Jobs,
    NoCache,
    Out,
    check_writable,
    chosen_cache,
    deliver,
    given,
    progress_bar,
)
from studies.errors import InputError

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check the input and count its cases.")]
Pair = tuple[float, float] | None


def _run(
    source: Any,
    out: Path | None,
    as_json: bool,
    jobs: int | None,
    cache: Path | None,
    no_cache: bool,
    scheduler: str | None,
    dry_run: bool,
) -> None:
    from caissonopt import api

    study, store = api.load_study(source), chosen_cache(cache, no_cache)
    if dry_run:
        count = study.count_cases()
        print(
            json.dumps({"format": 1, "kind": study.kind, "cases": count})
            if as_json
            else f"{count} case{'s' * (count != 1)}"
        )
        return
    check_writable(out)
    with progress_bar() as progress:
        result = api.run(
            study, cache=store, jobs=jobs, scheduler=scheduler, journal=None if store else out, progress=progress
        )
    deliver(result, as_json, out, store)


def run(
    study: Annotated[Path, typer.Argument(help="A study file, or the results.json of an earlier run.")],
    out: Out = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
    cache: CacheFolder = None,
    no_cache: NoCache = False,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
) -> None:
    """Run a study file of any kind."""
    _run(study, out, as_json, jobs, cache, no_cache, scheduler, dry_run)


def _allowance(text: str) -> Any:
    if ":" not in text:
        return text
    try:
        return dict(zip(("distance", "probability"), map(float, text.split(":")), strict=True))
    except ValueError:
        raise InputError(
            f"--first-passage {text}: write the distance in metres and the probability, as 0.03:0.05"
        ) from None


def optimize(
    sea: Annotated[list[str], typer.Option(help="A bundled sea area or a .toml file. Repeat for several.")],
    beta: Annotated[list[float] | None, typer.Option(help="A target annual β. Repeat for several.")] = None,
    mode: Annotated[
        list[str] | None, typer.Option(help="sliding, overturning or bearing. [default: all three]")
    ] = None,
    first_passage: Annotated[
        list[str] | None,
        typer.Option(help="repairable, ultimate, DISTANCE:PROBABILITY, or none. [default: the first two]"),
    ] = None,
    width: Annotated[Pair, typer.Option(metavar="MIN MAX", help="Bounds, m. [default: 10 50]")] = None,
    density: Annotated[Pair, typer.Option(metavar="MIN MAX", help="Bounds, kg/m³. [default: 1200 2100]")] = None,
    depth: Annotated[float | None, typer.Option(help="Depth at the toe, m, for every sea area.")] = None,
    base_depth: Annotated[float | None, typer.Option(help="Depth of the caisson's base, m.")] = None,
    freeboard: Annotated[float | None, typer.Option(help="Height of the crest above water, m.")] = None,
    seed: Annotated[int, typer.Option(help="Of the random numbers.")] = 1,
    out: Out = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
    cache: CacheFolder = None,
    no_cache: NoCache = False,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
) -> None:
    """Find the lightest section for each sea area and target."""
    targets = given(beta=beta, modes=mode)
    if first_passage:
        targets["first_passage"] = [] if first_passage == ["none"] else [_allowance(text) for text in first_passage]
    section = given(depth=depth, base_depth=base_depth, freeboard=freeboard)
    study = given(
        kind="optimize",
        seed=seed,
        seas=sea,
        targets=targets,
        design=given(width=width, density=density),
        section=section,
    )
    _run(study, out, as_json, jobs, cache, no_cache, scheduler, dry_run)


def report(
    results: Annotated[Path, typer.Argument(help="The results.json of an earlier run.")],
    out: Out = None,
    cache: CacheFolder = None,
    no_cache: NoCache = False,
) -> None:
    """Show a stored result, or write its report again."""
    from caissonopt.result import load_result
    from caissonopt.views import present
    from studies.results import typed

    result = load_result(results)
    try:
        present(typed(result, ""))
    except (KeyError, TypeError, IndexError, ValueError, AttributeError) as error:
        raise InputError(f"{results}: damaged or edited ({error}); run its study again") from None
    check_writable(out)
    deliver(result, False, out, chosen_cache(cache, no_cache))
