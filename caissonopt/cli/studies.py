"""The commands that run studies."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from caissonopt.cli.flags import in_flags, with_groups
from caissonopt.cli.output import (
    AsJson,
    CacheFolder,
    Jobs,
    NoCache,
    Out,
    Verbose,
    check_out,
    check_writable,
    chosen_cache,
    deliver,
    given,
    progress_bar,
)
from caissonopt.cli.site import FLAGS_BY_KEY, SeaFlags, SectionFlags
from caissonopt.cli.targets import TargetFlags
from studies.errors import InputError
from studies.text.language import N_, _

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check the input and count its cases.")]
Pair = tuple[float, float] | None


@dataclass(frozen=True)
class RunFlags:
    """How to run a study, and where its result goes."""

    out: Out = None
    as_json: AsJson = False
    verbose: Verbose = False
    jobs: Jobs = None
    cache: CacheFolder = None
    no_cache: NoCache = False
    scheduler: Scheduler = None
    dry_run: DryRun = False


def _run(source: Any, how: RunFlags) -> None:
    from caissonopt import api

    with in_flags({} if isinstance(source, Path) else FLAGS_BY_KEY):
        study = api.load_study(source)
    store = chosen_cache(how.cache, how.no_cache)
    if how.dry_run:
        count = study.count_cases()
        counted = {"format": 1, "kind": study.kind, "cases": count}
        print(
            json.dumps(counted) if how.as_json else _(N_("1 case") if count == 1 else N_("{count} cases"), count=count)
        )
        return
    check_out(how.out)
    with progress_bar() as progress:
        where: dict[str, Any] = {"jobs": how.jobs, "scheduler": how.scheduler, "journal": None if store else how.out}
        result = api.run(study, cache=store, progress=progress, rows_on_disk=True, **where)
    deliver(result, how.as_json, how.out, store, how.verbose)


@with_groups
def run(
    study: Annotated[Path, typer.Argument(help="A study file, or the results.json of an earlier run.")], how: RunFlags
) -> None:
    """Run a study file of any kind."""
    _run(study, how)


@with_groups
def optimize(
    *,
    seas: SeaFlags,
    section: SectionFlags,
    targets: TargetFlags,
    width: Annotated[Pair, typer.Option(metavar="MIN MAX", help="Bounds, m. [default: 10 50]")] = None,
    density: Annotated[Pair, typer.Option(metavar="MIN MAX", help="Bounds, kg/m³. [default: 1200 2100]")] = None,
    width_step: Annotated[float | None, typer.Option(help="The width is a multiple of this, m.")] = None,
    failure_cost: Annotated[
        float | None, typer.Option(help="For one metre. With prices, gives the economic β.")
    ] = None,
    discount_rate: Annotated[float | None, typer.Option(help="A year. [default: 0.045]")] = None,
    how: RunFlags,
) -> None:
    """Find the lightest section for each sea area and target."""
    economics = given(failure_cost=failure_cost, discount_rate=discount_rate)
    design = given(width=width, density=density, width_step=width_step)
    own = given(kind="optimize", design=design, economics=economics)
    _run(own | seas.tables(section) | targets.tables(), how)


@with_groups
def assess(
    *,
    width: Annotated[list[float], typer.Option(help="Of the caisson, m. Repeat for several.")],
    density: Annotated[float, typer.Option(help="Of the whole caisson, kg/m³.")],
    seas: SeaFlags,
    section: SectionFlags,
    targets: TargetFlags,
    how: RunFlags,
) -> None:
    """Check a given width and density."""
    sections = [{"width": each, "density": density} for each in width]
    _run({"kind": "assess", "sections": sections} | seas.tables(section) | targets.tables(), how)


def report(
    results: Annotated[Path, typer.Argument(help="The results.json of an earlier run.")],
    out: Out = None,
    cache: CacheFolder = None,
    no_cache: NoCache = False,
    row: Annotated[
        int | None, typer.Option(help="Write only this row's calculation sheet, workbook and drawing; from 1.")
    ] = None,
    verbose: Verbose = False,
) -> None:
    """Show a stored result, or write its report or a row's sheets."""
    from caissonopt.result import load_result
    from caissonopt.views import present
    from studies.results import typed

    result = load_result(results, rows_on_disk=True)
    try:
        present(typed(result, ""))
    except (KeyError, TypeError, IndexError, ValueError, AttributeError) as error:
        raise InputError(
            "{results}: damaged or edited ({error}); run its study again", results=results, error=error
        ) from None
    if row is None:
        check_out(out)
        deliver(result, False, out, chosen_cache(cache, no_cache), verbose)
        return
    check_writable(folder := out or results.parent)
    for path in result.write_sheets(row, folder, chosen_cache(cache, no_cache)):
        print(_("wrote {path}", path=path), file=sys.stderr)
