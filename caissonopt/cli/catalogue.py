"""The commands that show what is bundled, and what is cached."""

import json
from typing import Annotated

import typer

from caissonopt.cli.output import AsJson, CacheFolder, print_table
from studies.language import _

cache = typer.Typer(no_args_is_help=True, help="Inspect, bound or clear the evaluation cache.", rich_markup_mode=None)


def example(name: Annotated[str | None, typer.Argument(help="The example to print.")] = None) -> None:
    """List the example studies, or print one to edit and run."""
    from studies import examples

    if name:
        print(examples.example(name), end="")
        return
    rows = [[name, _(examples.summary(name))] for name in examples.example_names()]
    print_table(
        _("Examples"), [_("Name"), _("Study")], rows, _("Use one with: caissonopt example NAME --to study.toml")
    )


def seas(name: Annotated[str | None, typer.Argument(help="The sea area to print.")] = None) -> None:
    """List the bundled sea areas, or print one as a file to edit."""
    from caissonopt.api import load_sea, sea_names
    from caissonopt.views import sea_view
    from studies.seas.summary import summary
    from studies.toml_writer import to_toml

    if name:
        print(to_toml(load_sea(name)), end="")
        return
    view = sea_view([summary(load_sea(name)) for name in sea_names()])
    note = "Replace an assumed section with --depth, --base-depth and --freeboard, or with a study's [section]."
    print_table(view.title, view.headers, view.rows, _(note))


def schema() -> None:
    """Print the JSON Schema of results.json."""
    from caissonopt.api import result_schema

    print(json.dumps(result_schema(), indent=1))


@cache.command()
def info(folder: CacheFolder = None, as_json: AsJson = False) -> None:
    """Show where the cache is, and check every entry."""
    from optimizer.cache import Cache, default_directory

    found = Cache(folder or default_directory()).info()
    size = f"{found.bytes / 2**20:.1f} of {found.limit_bytes / 2**20:g} MiB"
    print(
        json.dumps(vars(found))
        if as_json
        else f"{found.directory}: {found.entries} entries, {found.damaged} damaged, {size}"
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
    print(f"removed {sum(store.clear() for store in (Cache(directory), *journals))} entries")
