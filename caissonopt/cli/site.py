"""The flags that describe a site, and the tables of a study that they make."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from caissonopt.cli.flags import flag, in_flags
from caissonopt.cli.output import given
from studies.errors import InputError
from studies.seas.own_site import new_site_models as new_site_models
from studies.seas.own_site import own_climate
from studies.text.language import N_

LEVELS = ("seabed", "base", "crest", "high_water", "low_water", "mean_water", "berm")
DEPTHS = ("depth", "base_depth", "berm_depth", "freeboard")
WAVE_MODELS = ("angle", "angle_reduction", "hmax_model", "shoaling")

FLAGS_BY_KEY = {
    **{f"levels.{name}": flag(name) for name in LEVELS},
    **{f"section.{name}": flag(name) for name in (*DEPTHS, "berm_width", "bed_slope")},
    **{f"waves.{name}": flag(name) for name in (*WAVE_MODELS, "cov", "sample_size", "facing")},
    "levels.station": "--tide-station",
    "waves.sectors": "--waves",
    "waves.at": "--deep-water",
    "waves.hs50": "--hs",
    "waves.period": "--ts",
    "wall.type": "--wall",
    "wall.lambdas": "--lambdas",
    "design.width_step": "--width-step",
    "water.level_sd": "--level-sd",
    "water.density": "--water-density",
    **{f"targets.{name}": flag(name) for name in ("beta_period", "service_life")},
    **{f"economics.{name}": flag(name) for name in ("failure_cost", "discount_rate")},
    "materials": N_("--concrete-price and --fill-price"),
}


def _level(what: str) -> Any:
    return typer.Option(metavar="DL", help=f"{what}, m above the datum.")


@dataclass(frozen=True)
class SectionFlags:
    """The section, in levels on the datum or in depths, its water and its wall."""

    seabed: Annotated[float | None, _level("The seabed at the toe")] = None
    base: Annotated[float | None, _level("The caisson's base")] = None
    crest: Annotated[float | None, _level("Its crest")] = None
    high_water: Annotated[float | None, _level("The design water level")] = None
    low_water: Annotated[float | None, _level("The low water; everything must hold at every level down to it")] = None
    mean_water: Annotated[float | None, _level("Mean sea level")] = None
    berm: Annotated[float | None, _level("The berm's top, if above the base")] = None
    tide_station: Annotated[
        str | None, typer.Option(metavar="NAME", help="A Korean one, for the high, mean and low water not given.")
    ] = None
    depth: Annotated[float | None, typer.Option(help="In place of levels: depth at the toe, m.")] = None
    base_depth: Annotated[float | None, typer.Option(help="Depth of the caisson's base, m.")] = None
    freeboard: Annotated[float | None, typer.Option(help="Height of the crest above water, m.")] = None
    berm_depth: Annotated[float | None, typer.Option(help="m. [default: the base depth]")] = None
    berm_width: Annotated[float | None, typer.Option(help="m. [default: 10]")] = None
    bed_slope: Annotated[float | None, typer.Option(help="[default: 0.01]")] = None
    level_sd: Annotated[float | None, typer.Option(help="Scatter of the water level, m. [default: 0.3]")] = None
    water_density: Annotated[float | None, typer.Option(help="kg/m³. [default: 1025]")] = None
    wall: Annotated[str | None, typer.Option(help="plain or block_covered. [default: plain]")] = None
    lambdas: Annotated[
        tuple[float, float, float] | None, typer.Option(metavar="L1 L2 L3", help="In place of --wall: Goda's three λ.")
    ] = None

    def _given(self, *names: str) -> dict[str, Any]:
        return given(**{name: getattr(self, name) for name in names})

    def tables(self, *, whole: bool = False) -> dict[str, Any]:
        """[levels], [section], [water] and [wall]. If they are the `whole` section, nothing may be missing."""
        levels, depths = self._given(*LEVELS, "tide_station"), self._given(*DEPTHS)
        if levels and depths:
            level, depth = flag(next(iter(levels))), flag(next(iter(depths)))
            raise InputError(
                "{level} is a level on the datum and {depth} is not; give the section in one form",
                level=level,
                depth=depth,
            )
        needed = ("depth", "base_depth", "freeboard") if depths else LEVELS[: 3 if self.tide_station else 4]
        if whole and (missing := [flag(name) for name in needed if name not in levels | depths]):
            raise InputError(
                "the section needs {names}. Give --seabed, --base, --crest and --high-water, in m above the "
                "datum and negative below it; or else --depth, --base-depth and --freeboard",
                names=", ".join(missing),
            )
        levels = self._given(*LEVELS) | given(station=self.tide_station)
        water = given(level_sd=self.level_sd, density=self.water_density)
        wall = given(type=self.wall, lambdas=self.lambdas and [*self.lambdas])
        return given(levels=levels, section=depths | self._given("berm_width", "bed_slope"), water=water, wall=wall)


@dataclass(frozen=True)
class SeaFlags:
    """Sea areas by name, or a site's own design wave."""

    sea: Annotated[list[str] | None, typer.Option(help="A bundled sea area or a .toml file. Repeat for several.")] = (
        None
    )
    hs: Annotated[float | None, typer.Option(help="In place of --sea: the 50-year significant height, m.")] = None
    ts: Annotated[float | None, typer.Option(help="Its significant period, s.")] = None
    cov: Annotated[float | None, typer.Option(help="Coefficient of variation of the largest Hs in 50 years.")] = None
    like: Annotated[str | None, typer.Option(metavar="HARBOUR", help="Borrow a bundled harbour's cov.")] = None
    waves: Annotated[
        Path | None,
        typer.Option(metavar="TABLE", help="In place of --hs: a CSV or xlsx of directions by return periods."),
    ] = None
    facing: Annotated[
        str | None, typer.Option(metavar="DEGREES", help="With directions: the bearing from which waves come head-on.")
    ] = None
    sample_size: Annotated[int | None, typer.Option(help="The years of record behind --hs, to count its error.")] = None
    deep_water: Annotated[
        bool, typer.Option("--deep-water", help="The heights are offshore (H0'), not at the toe.")
    ] = False
    angle: Annotated[float | None, typer.Option(help="Of the waves from the wall's normal, degrees.")] = None
    angle_reduction: Annotated[float | None, typer.Option(help="Turn towards the normal. [default: 15]")] = None
    hmax_model: Annotated[str | None, typer.Option(help="surf_zone or breaker_index. [default: surf_zone]")] = None
    shoaling: Annotated[str | None, typer.Option(help="nonlinear or linear. [default: nonlinear]")] = None
    name: Annotated[str | None, typer.Option(help="Of a site of your own. [default: site]")] = None

    def tables(self, section: SectionFlags) -> dict[str, Any]:
        """A study's `seas`, with the tables that are laid over them."""
        own = [
            flag(name)
            for name, value in given(**vars(self)).items()
            if name not in ("sea", "facing") and value is not False
        ]
        if self.sea and own:
            raise InputError(
                "{own} describes a site of your own, and --sea names one; give one of the two. To borrow a "
                "harbour's climate for your own --hs, use --like",
                own=own[0],
            )
        if self.sea:
            return {"seas": self.sea, **section.tables(), **given(waves=given(facing=self._bearing))}
        if not own:
            raise InputError("name a sea area with --sea, or describe a site with --hs, --ts, --cov and its levels")
        climate = self._climate() if self.waves is None else self._sectors(self.waves)
        return {"seas": [{"name": self.name or "site", **climate, **section.tables(whole=True)}]}

    @property
    def _bearing(self) -> float | str | None:
        """--facing as a number, unless it is a compass point or a mistake, which its table tells apart."""
        try:
            return None if self.facing is None else float(self.facing.removesuffix("°"))
        except ValueError:
            return self.facing

    def _typed(self) -> dict[str, Any]:
        """The keys of [waves] that one wave and a table share."""
        if self.like and self.cov is not None:
            raise InputError("give --cov or --like, not both")
        models = {name: getattr(self, name) for name in WAVE_MODELS}
        return given(cov=self.cov, period=self.ts, sample_size=self.sample_size, facing=self._bearing, **models)

    def _sectors(self, table: Path) -> dict[str, Any]:
        from studies.seas.bundled import harbour_cov
        from studies.seas.resolve import Catalogue, with_table_read
        from studies.seas.table_notes import noted

        if self.hs is not None:
            raise InputError("--waves has the heights already; leave out --hs")
        typed = self._typed() | {"sectors": table} | ({"at": "deep_water"} if self.deep_water else {})
        with in_flags(FLAGS_BY_KEY):
            read = with_table_read({"waves": typed}, Catalogue())
        return noted(own_climate({"at": "toe"} | read["waves"], harbour_cov(self.like) if self.like else None), read)

    def _climate(self) -> dict[str, Any]:
        from studies.seas.bundled import harbour_cov
        from studies.seas.waves import explain_cov

        if missing := [flag(name) for name in ("hs", "ts") if getattr(self, name) is None]:
            raise InputError("the 50-year wave needs {names}", names=", ".join(missing))
        if not self.like and self.cov is None:
            raise InputError(
                "--cov is missing. {explain_cov}. Give --cov, or --like HARBOUR to borrow one's",
                explain_cov=explain_cov(),
            )
        typed = self._typed() | {"hs50": self.hs, "at": "deep_water" if self.deep_water else "toe"}
        return own_climate(typed, harbour_cov(self.like) if self.like else None)
