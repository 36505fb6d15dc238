"""The commands that show what is bundled, and what is cached."""

import json
from pathlib import Path
from typing import Annotated

import typer

from caissonopt.cli.output import AsJson, CacheFolder, print_table, save
from studies.errors import InputError
from studies.text.language import N_, _

cache = typer.Typer(no_args_is_help=True, help="Inspect, bound or clear the evaluation cache.", rich_markup_mode=None)


To = Annotated[Path | None, typer.Option(help="Write it to this file, in UTF-8, instead of printing it.")]


def _give(text: str, to: Path | None) -> None:
    if to is None:
        print(text, end="")
    else:
        save(to, text)


def _refuse_without_name(to: Path | None, listed: list[str]) -> None:
    if to is not None:
        raise InputError("--to needs a name to write, one of: {names}", names=", ".join(listed))


def example(name: Annotated[str | None, typer.Argument(help="The example to print.")] = None, to: To = None) -> None:
    """List the example studies, or print one to edit and run."""
    from studies.inputs import examples

    if name:
        return _give(examples.example(name), to)
    _refuse_without_name(to, [*examples.example_names()])
    rows = [[name, _(examples.summary(name))] for name in examples.example_names()]
    print_table(
        _("Examples"), [_("Name"), _("Study")], rows, _("Use one with: caissonopt example NAME --to study.toml")
    )


def seas(name: Annotated[str | None, typer.Argument(help="The sea area to print.")] = None, to: To = None) -> None:
    """List the bundled sea areas, or print one as a file to edit."""
    from caissonopt.api import load_sea, sea_names
    from caissonopt.views import sea_view
    from studies.inputs.toml_writer import to_toml
    from studies.seas.summary import summary

    if name:
        return _give(to_toml(load_sea(name)), to)
    _refuse_without_name(to, [*sea_names()])
    view = sea_view([summary(load_sea(name)) for name in sea_names()])
    note = N_("Replace an assumed section with --depth, --base-depth and --freeboard, or with a study's [section].")
    print_table(view.title, view.headers, view.rows, _(note))


def schema(to: To = None) -> None:
    """Print the JSON Schema of results.json."""
    from caissonopt.api import result_schema

    _give(json.dumps(result_schema(), indent=1) + "\n", to)


@cache.command()
def info(folder: CacheFolder = None, as_json: AsJson = False) -> None:
    """Show where the cache is, and check every entry."""
    from optimizer.cache import Cache, default_directory

    found = Cache(folder or default_directory()).info()
    size = N_("{bytes:.1f} of {limit_bytes:g} MiB", bytes=found.bytes / 2**20, limit_bytes=found.limit_bytes / 2**20)
    print(
        json.dumps(vars(found))
        if as_json
        else N_(
            "{directory}: {entries} entries, {damaged} damaged, {size}",
            directory=found.directory,
            entries=found.entries,
            damaged=found.damaged,
            size=size,
        )
    )


@cache.command()
def limit(mebibytes: Annotated[int, typer.Argument(min=0, max=2**30)], folder: CacheFolder = None) -> None:
    """Set the size limit. The least recently used entries go first."""
    from optimizer.cache import Cache, default_directory

    Cache(folder or default_directory()).set_limit(mebibytes * 2**20)
    info(folder)


@cache.command()
def clear(folder: CacheFolder = None) -> None:
    """Remove every entry, and what interrupted sweeps have left."""
    from optimizer.cache import Cache, default_directory

    directory = folder or default_directory()
    journals = [Cache(path) for path in directory.glob("unfinished-*")]
    print(N_("removed {count} entries", count=sum(store.clear() for store in (Cache(directory), *journals))))
