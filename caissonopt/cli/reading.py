"""The flags that say how to read a record, and how to part its storms."""

import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from caissonopt.cli.output import given
from studies.fitting.seasons import season_months as season_months

Column = Annotated[str | None, typer.Option(help="Its header, or its number from 1.")]
TimeColumn = Annotated[str | None, typer.Option(help="Its header or number; or several, with commas.")]
Unit = Annotated[str | None, typer.Option(help="m, cm, mm or ft. [default: as the file says]")]
DateOrder = Annotated[str | None, typer.Option(help="ymd, dmy or mdy, where the dates leave it open.")]
Missing = Annotated[list[float] | None, typer.Option(help="A further number that marks a gap.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet of a workbook. [default: all with a header]")]
DropSpikes = Annotated[bool, typer.Option("--drop-spikes", help="Leave out single values far above their neighbours.")]


@dataclass(frozen=True)
class ReadFlags:
    """For any record."""

    station: Annotated[list[str] | None, typer.Option(help="The one to read, where there are several.")] = None
    at: Annotated[
        tuple[float, float] | None, typer.Option(metavar="LAT LON", help="Read the nearest position or grid point.")
    ] = None
    time_column: TimeColumn = None
    unit: Unit = None
    date_order: DateOrder = None
    missing: Missing = None
    not_missing: Annotated[list[float] | None, typer.Option(help="A number such as 9.99 that was measured.")] = None
    flag_column: Column = None
    good_flags: Annotated[str | None, typer.Option(metavar="0,1", help="Leave out any other quality flag.")] = None
    sheet: Sheet = None
    drop_spikes: DropSpikes = False
    keep_out_of_range: Annotated[
        bool, typer.Option("--keep-out-of-range", help="Keep values beyond a NetCDF file's valid_min or valid_max.")
    ] = False

    def options(self) -> dict[str, Any]:
        """The options that were given."""
        good = None if self.good_flags is None else [flag.strip() for flag in self.good_flags.split(",")]
        return given(**asdict(self) | {"good_flags": good})


@dataclass(frozen=True)
class WaveFlags:
    """For a record of waves."""

    facing: Annotated[
        float | None, typer.Option(metavar="DEGREES", help="The bearing from which waves meet the wall head-on.")
    ] = None
    hs_column: Column = None
    period_column: Column = None
    period_type: Annotated[
        str | None, typer.Option(help="ts (significant), tp (peak), te (energy), tz or tm01 (mean).")
    ] = None
    direction_column: Column = None
    direction_type: Annotated[
        str | None,
        typer.Option(help="from; to, where the waves go; or cartesian. [default: as the file says, or from]"),
    ] = None

    def options(self) -> dict[str, Any]:
        """The options that were given."""
        return given(**asdict(self))


def storm_days(given_as: str | None) -> list[str] | None:
    """From a file with a storm on each line, or from dates with commas between them."""
    from studies.inputs.files import MAX_TOML_BYTES, decode, read_bytes
    from studies.records.times import listed_days

    if given_as is None:
        return None
    if re.fullmatch(r"[\d\s,/-]+", given_as):
        return listed_days(given_as.split(","), "--storm-dates")
    return listed_days(decode(read_bytes(Path(given_as), MAX_TOML_BYTES), given_as).split("\n"), given_as)
