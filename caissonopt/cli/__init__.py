"""The command line. Its modules import the rest of the package only inside a command, so that --help is quick."""

import atexit
import gc
import os
import sys
from typing import Annotated, Any

import typer

from caissonopt.cli import catalogue, records, serving, studies
from caissonopt.cli.language import asked_language, print_error, with_language
from caissonopt.version import __version__

_UsageError: Any = typer.BadParameter.__base__  # click's, or that of typer's own copy of it

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    studies.optimize,
    studies.assess,
    studies.run,
    studies.report,
    catalogue.example,
    catalogue.seas,
    catalogue.schema,
    records.inspect,
    records.fit,
    records.fit_tide,
    serving.serve,
):
    app.command()(command if command in (catalogue.schema, serving.serve) else with_language(command))
app.add_typer(catalogue.cache, name="cache")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"caissonopt {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Find the lightest caisson breakwater that meets a target reliability.

    Start with: caissonopt optimize --sea busan --beta 3.5
    """


def main() -> None:
    """Exit 0 when it ran, 2 for bad input, 1 when the system fails it, as with a full disk."""
    from optimizer.errors import ModelError, ParameterError
    from studies.errors import InputError

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads only slow the start
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    atexit.register(gc.freeze)  # nor is there any point in sifting them at the end
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        # The parser words and prints its own errors unless it is told not to.
        sys.exit(app(prog_name="caissonopt", standalone_mode=asked_language(sys.argv) == "en"))
    except (InputError, ParameterError, ModelError, OSError) as error:
        print_error(str(error))
        sys.exit(1 if isinstance(error, OSError) else 2)
    except _UsageError as error:
        print_error(error.format_message())
        sys.exit(2)
