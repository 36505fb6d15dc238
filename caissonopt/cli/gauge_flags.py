"""The flags that say how to read the wave record that is given beside a gauge's."""

from dataclasses import asdict, dataclass
from typing import Annotated, Any

import typer

from caissonopt.cli.reading import ReadFlags

_OF_THE_WAVES = typer.Option(help="As without wave-, for the record of --waves.")
_Text = Annotated[str | None, _OF_THE_WAVES]
_Numbers = Annotated[list[float] | None, _OF_THE_WAVES]


@dataclass(frozen=True)
class WaveReadFlags:
    """Those of `ReadFlags`, which are the gauge's, under other names."""

    wave_station: Annotated[list[str] | None, _OF_THE_WAVES] = None
    wave_at: Annotated[tuple[float, float] | None, _OF_THE_WAVES] = None
    wave_time_column: _Text = None
    wave_unit: _Text = None
    wave_date_order: _Text = None
    wave_missing: _Numbers = None
    wave_not_missing: _Numbers = None
    wave_flag_column: _Text = None
    wave_good_flags: _Text = None
    wave_sheet: _Text = None
    wave_drop_spikes: Annotated[bool, _OF_THE_WAVES] = False
    wave_keep_out_of_range: Annotated[bool, _OF_THE_WAVES] = False

    def options(self) -> dict[str, Any]:
        """The options that were given, by the reader's names."""
        return ReadFlags(**{name.removeprefix("wave_"): value for name, value in asdict(self).items()}).options()
