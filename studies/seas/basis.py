"""The design basis as a list: each settled value, with its origin."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import cache
from typing import Any

from studies.answers.rows import Entry as Entry
from studies.inputs.variables import VariableSpec
from studies.seas.compass import bearing_in_words
from studies.seas.forces import LOAD_NAMES
from studies.seas.levels import SPANS
from studies.seas.mound import Layer, Soil
from studies.seas.site import LEVELS, Site
from studies.seas.tables import LOAD_FACTORS, friction_about
from studies.seas.tail import TailShape
from studies.seas.uses import BED, GEOMETRY, STORM, idle_at, toe_height
from studies.seas.waves import Heights, WaveSector
from studies.text.labels import spaced
from studies.text.language import N_, NC_, _, joined
from studies.text.remarks.words import WORDS
from studies.text.units import UNITS as UNITS
from studies.text.units import in_words

_BY_SECTOR = N_("by sector")


def origin_in_words(entry: Entry) -> str:
    """Given, default, chosen, or derived from what."""
    if entry.origin == "chosen":
        return _("chosen by the program")
    sources = ", ".join(_(WORDS.get(key, key)) for key in entry.sources)
    return _("derived from the {sources}", sources=sources) if entry.origin == "derived" else _(entry.origin)


def _parameters(pairs: Iterable[tuple[str, Any]]) -> str:
    return joined(", ", (N_(name) + f" {number:.7g}" for name, number in pairs if isinstance(number, float)))


def _described(value: Any) -> float | str:
    """A number, or else a message."""
    if isinstance(value, VariableSpec) and value.parts:
        parts = joined(N_("; and "), map(_parameters, value.parts))
        return N_("two Weibull populations: {parts}", parts=parts)
    if isinstance(value, VariableSpec):
        return value.value if value.value is not None else N_(spaced(value.distribution)) + ": " + _parameters(value)
    if isinstance(value, TailShape):
        return N_("a shape of {mean:g} ± {sd:g}", mean=value.mean, sd=value.sd)
    if isinstance(value, bool):
        return N_("yes") if value else N_("no")
    if isinstance(value, list):
        return ("; " if isinstance(value[0], list) else ", ").join(f"{_described(item)}" for item in value)
    return N_(value.replace("_", " ")) if type(value) is str else value


def _layers_described(layers: Sequence[Layer], units: Callable[..., tuple[list[float], str]]) -> str:
    """`units` gives a value, and its unit, as they are to be written."""

    def strength(symbol: str, variable: VariableSpec, unit: str) -> str:
        if variable.value is None:
            return f"{symbol} " + str(_described(variable)) + " (" + N_(unit) + ")"
        (value,), words = units(unit, variable.value)
        return f"{symbol} {value:g} " + N_(words.strip())

    def layer_described(layer: Layer) -> str:
        (weight,), unit = units("N/m³", layer.submerged_unit_weight)
        strengths = strength("c", layer.cohesion, "Pa"), strength("φ", layer.friction_angle, "degrees")
        (gain,), stress = units("Pa", layer.gain)
        growth = N_("c gaining {gain:g}{unit} a metre", gain=gain, unit=stress) if gain else ""
        soil = joined(", ", (strengths[0], growth, strengths[1], f"{weight:g}{unit}"))
        return N_("{thickness:g} m of {soil}", thickness=layer.thickness, soil=soil) if layer.thickness else soil

    return joined(N_("; then "), map(layer_described, layers))


def _heights_described(waves: Heights) -> str:
    if waves.hs is not None:
        rate = waves.storms_per_year and N_(
            ", {storms_per_year:g} storms a year", storms_per_year=waves.storms_per_year
        )
        return str(_described(waves.hs)) + (rate or "")
    if waves.return_values:
        return joined(
            ", ", (N_("{hs:g} in {years:g} years", hs=row.hs, years=row.years) for row in waves.return_values)
        )
    return N_("{hs50:g} in 50 years, cov {cov:g}", hs50=waves.hs50, cov=waves.cov)


def _sector_described(sector: WaveSector, site: Site) -> str:
    """Its heights, and what else it is taken with at this site."""
    climate, waves = site.climate, site.waves
    assert waves is not None
    parts = [
        N_("Hs in m: {heights}", heights=_heights_described(waves)),
        N_("Ts {period:.3g} s, as Hs^{exponent:.2g}", period=climate.period50, exponent=climate.period_exponent),
        N_("a range of {width:g}°", width=sector.width) if sector.width else "",
        N_("{angle:g}° off head-on", angle=waves.angle),
        N_("refraction {refraction:g}", refraction=sector.refraction) if sector.refraction else "",
        N_("fitted to {size} values", size=sector.sample_size) if sector.sample_size else "",
        N_("tail: {tail}", tail=_described(sector.tail)) if sector.tail else "",
    ]
    return joined(NC_("in a list", "; "), parts)


@cache
def _default(table: Any, name: str) -> Any:
    field = table.model_fields[name]
    return getattr(table(), name) if field.validate_default else field.default


class _Listing:
    """Makes the entries of one site."""

    def __init__(self, site: Site) -> None:
        self.site, self.sea = site, site.sea

    def entry(self, key: str, value: Any, origin: Any, sources: Iterable[str] = ()) -> Entry:
        is_chosen = origin == "given" and (self.sea.chosen or {}).get(key) == value
        described = _described(value)
        return Entry(
            sea=self.site.name,
            input=key,
            quantity=WORDS[key],
            value=described,
            unit=UNITS.get(key, ""),
            origin="chosen" if is_chosen else origin,
            sources=sorted(sources),
            used=True,
        ).in_words(described)

    def plain(self, table_name: str, *names: str) -> Iterator[Entry]:
        """Values that are taken as they stand; by default the whole table."""
        table: Any = self.site.section if table_name == "section" else getattr(self.sea, table_name)
        for name in names or type(table).model_fields:
            if (value := getattr(table, name)) is not None:
                origin = "default" if value == _default(table.__class__, name) else "given"
                yield self.entry(f"{table_name}.{name}", value, origin)

    def settled(self, key: str, value: Any, stated: Any, sources: Iterable[str] = ()) -> Entry:
        """A value that is given if it is the one `stated`, and otherwise comes from its sources or by default."""
        if value == stated:
            return self.entry(key, value, "given")
        return self.entry(key, value, "derived" if sources else "default", sources)

    def section(self) -> Iterator[Entry]:
        section, geometry = self.site.section, self.site.geometry
        assert section is not None
        moved = section.moved_from
        berm_depth = None if moved and moved.berm_depth else section.berm_depth
        msl_depth = None if moved and moved.msl_depth else section.msl_depth
        yield self.settled("section.depth", geometry.depth, section.depth)
        yield self.settled("section.base_depth", geometry.base_depth, section.base_depth, ["section.depth"])
        yield self.settled("section.berm_depth", geometry.berm_depth, berm_depth, ["section.base_depth"])
        yield self.settled("section.freeboard", geometry.freeboard, section.freeboard, ["storm.hs"])
        yield from self.plain("section", "berm_width", "bed_slope")
        yield self.settled("section.msl_depth", self.site.msl_depth, msl_depth, ["section.depth"])

    def levels(self) -> Iterator[Entry]:
        """The levels; and the section, whose depths then come from them."""
        levels = self.sea.levels
        assert levels is not None
        yield from [self.entry("levels.station", NC_("place", levels.station), "given")] if levels.station else ()
        for name, level in levels.upwards():
            typed = None if levels.is_from_station(name) else level
            yield self.settled(f"levels.{name}", level, typed, ["levels.station"])
        for entry in self.section():
            name = entry.input.removeprefix("section.")
            if name in levels.depths():
                entry = self.entry(entry.input, entry.value, "derived", (f"levels.{level}" for level in SPANS[name]))
            yield entry

    def water(self) -> Iterator[Entry]:
        water = self.sea.water
        yield from self.plain("water", "density")
        sources = ["tide"] if water.level_from_tide else []
        yield self.settled("water.level_sd", self.site.level_sd, water.level_sd, sources)

    def foundation(self) -> Iterator[Entry]:
        table = self.sea.foundation
        follows = table.friction == VariableSpec.model_validate(friction_about(table.nominal_friction))
        for entry in self.plain("foundation", "friction", "nominal_friction", "bearing_capacity"):
            if follows and (entry.input, entry.origin) == ("foundation.friction", "given"):
                entry = self.entry(entry.input, table.friction, "derived", ["foundation.nominal_friction"])
            yield entry

    def factors(self) -> Iterator[Entry]:
        table = self.sea.factors
        for entry in self.plain("factors"):
            key = entry.input.removeprefix("factors.")
            if table.is_from_set(key):
                entry = self.entry(entry.input, getattr(table, key), "derived", ["factors.set"])
            elif table.set and key in LOAD_FACTORS:  # even if it is just the default
                entry = self.entry(entry.input, getattr(table, key), "given")
            yield entry

    def mound(self) -> Iterator[Entry]:
        assert self.sea.mound is not None
        yield from self.plain("mound", "rear_berm_width", "cot_slope", *Soil.model_fields)
        layers = self.sea.mound.subsoil
        in_si = _layers_described(layers, lambda unit, value: ([value], f" {unit}"))
        entry = self.entry("mound.subsoil", in_si or N_("as the mound"), "given" if layers else "default")
        yield entry.in_words(_layers_described(layers, in_words)) if layers else entry

    def sample(self, table_name: str) -> Iterator[Entry]:
        """What a distribution was fitted to."""
        if (self.site.waves if table_name == "waves" else self.sea.forces).sample_size is None:  # type: ignore[union-attr]
            yield self.entry(f"{table_name}.sample_size", N_("not given, so the fit is taken as exact"), "default")
        elif getattr(self.sea, table_name).sample_size is None:
            yield self.entry(f"{table_name}.sample_size", _BY_SECTOR, "given")
        yield from self.plain(table_name, "sample_size", "estimator", "tail")
        if getattr(self.sea, table_name).sample:
            yield self.entry(f"{table_name}.sample", N_("listed in the sea-area file"), "given")

    def waves(self) -> Iterator[Entry]:
        waves = self.sea.waves
        assert waves is not None
        if waves.sectors:
            yield from self.sectors()
        elif waves.hs50 and (self.sea.chosen or {}).get("waves.cov") == waves.cov:
            yield self.entry("waves.cov", waves.cov, "given")
            yield self.entry("waves.hs", N_("{hs50:g} in 50 years", hs50=waves.hs50), "given", ["waves.cov"])
        else:
            yield self.entry("waves.hs", _heights_described(waves), "given")
        yield from self.plain("waves", "at", "refraction", "period_exponent")
        yield from self.plain("waves", *(() if waves.sectors else ("angle",)), "angle_reduction")
        yield from self.plain("waves", "hmax_model", "shoaling", "breaking_limit")
        yield from self.sample("waves")
        sources = ["storm.ts" if self.sea.storm else "waves.hs"]
        if waves.sectors:
            yield self.entry("waves.period", _BY_SECTOR, "derived", sources)
        else:
            yield self.settled("waves.period", self.site.climate.period50, waves.period, sources)

    def sectors(self) -> Iterator[Entry]:
        """The bearing, and each sector in front of the wall."""
        site, waves = self.site, self.sea.waves
        assert waves is not None
        by_direction = {each.direction: each for each in site.sectors}
        keys = {
            f"waves.sectors[{n}]": own for n, own in enumerate(waves.sectors or ()) if own.direction in by_direction
        }
        yield self.entry("waves.facing", site.facing, "default" if waves.facing is None else "given")
        together = site.sectors_together
        yield self.entry("waves.sectors_together", together, "given" if together else "default")
        yield self.entry("waves.hs", _BY_SECTOR, "given", ["waves.facing", *keys])
        for key, sector in keys.items():
            quantity = N_("waves from {bearing}", bearing=bearing_in_words(sector.direction))
            described = self.entry("waves.hs", _sector_described(sector, by_direction[sector.direction]), "given")
            yield described.model_copy(update={"input": key, "quantity": quantity, "unit": ""})

    def surge(self) -> Iterator[Entry]:
        surge = self.sea.surge
        assert surge is not None and self.sea.levels is not None
        yield self.settled("surge.tide", surge.tide or self.sea.levels.high_water, surge.tide, ["levels.high_water"])
        typed = (N_("{hs:g} in {years:g} years", hs=row.height, years=row.years) for row in surge.return_values or ())
        yield self.entry("surge.height", surge.height or joined(", ", typed), "given")
        yield from self.plain("surge", "correlation")

    def storm(self) -> Iterator[Entry]:
        stated, waves = self.sea.storm, self.sea.waves
        storm = self.site.storm if self.site.has_geometry and self.site.has_storm else stated
        if storm is None:
            return
        by_sector = self.site.facing is not None
        height = toe_height(self.site) - {"waves.period_exponent"} if waves else set()
        highest = {"storm.hs", "storm.ts", *BED, *self._owners("hmax_model")}
        highest |= {"waves.breaking_limit"} if stated is None else set()
        highest |= self._owners("shoaling") if self.site.storm_model.surf_zone else set()
        for name, sources in (
            ("hs", height),
            ("ts", {"waves.period"}),
            ("hmax", highest),
        ):
            if (value := getattr(storm, name)) is not None:
                yield self.settled(
                    f"storm.{name}", _BY_SECTOR if by_sector else value, getattr(stated, name, None), sources
                )
        if stated and stated.angle is not None:  # as given, before its turn towards the normal
            yield self.entry("storm.angle", stated.angle, "given", self._owners("angle_reduction"))
        elif storm.angle is not None:
            yield self.settled(
                "storm.angle",
                _BY_SECTOR if by_sector else storm.angle,
                None,
                self._owners("angle_reduction") | self._owners("angle"),
            )
        yield from self.plain("storm", "angle_reduction", "hmax_model", "shoaling") if stated else ()

    def _owners(self, name: str) -> set[str]:
        return set(filter(None, [self.site.storm_setting_key(name)]))

    def forces(self) -> Iterator[Entry]:
        yield from self.plain("forces", *LOAD_NAMES, "storms_per_year", "reference_width", "correlation")
        yield from self.sample("forces")
        if self.site.has_geometry and self.site.forces.origin != self.site.forces.present:
            for name, ratio in self.site.forces.ratios.items():
                yield self.entry(f"forces.{name}_scale", ratio, "derived", GEOMETRY | STORM)

    def tide(self) -> Iterator[Entry]:
        stated, tide = self.sea.tide, self.site.tide
        assert stated is not None and tide is not None
        normals = (N_("{weight:g} of {mean:g} ± {sd:g} m", **dict(part)) for part in stated.parts or ())
        parts = joined(NC_("in a list", "; "), normals)
        station = joined(", ", (NC_("place", stated.station or ""), N_(stated.season or "summer")))
        yield self.entry("tide", parts or station, "given")
        for name in ("mean_sea_level", "high_water"):
            if (value := getattr(tide, name)) is not None:
                yield self.settled(f"tide.{name}", value, getattr(stated, name), ["tide"])

    def regression(self) -> Iterator[Entry]:
        assert self.sea.regression is not None
        section = self.sea.regression.section
        yield self.entry("regression", N_("for a depth of {depth:g} m", depth=section.depth), "given")
        if section.freeboard is not None:  # never used: the family's freeboard is in proportion to Hs
            yield self.entry("regression.section.freeboard", section.freeboard, "given")

    def whole(self) -> Iterator[Entry]:
        sea = self.sea
        if self.site.has_geometry:
            yield from self.levels() if sea.levels else self.section()
        elif sea.section:
            yield from self.plain("section", *LEVELS, "berm_depth", "berm_width", "bed_slope", "msl_depth")
        yield from self.water()
        yield from self.foundation()
        yield from self.mound() if sea.mound else ()
        yield from self.plain("wall") if sea.wall else ()
        yield from self.waves() if sea.waves else ()
        yield from self.storm()
        yield from self.forces() if sea.forces else ()
        yield from self.factors()
        yield from self.plain("sliding")
        yield from self.tide() if sea.tide else ()
        yield from self.surge() if sea.surge else ()
        yield from self.regression() if sea.regression else ()


def design_basis(site: Site, uses: Set[str] | None = None) -> list[Entry]:
    """Every value. One is `used` if it is among `uses`, or is a source of one that is; by default all are."""
    entries = {entry.input: entry for entry in _Listing(site).whole()}
    used, pending, idle = set(), list(entries if uses is None else uses), idle_at(site)
    while pending:
        key = pending.pop()
        if key in entries and key not in used and key not in idle:
            used.add(key)
            pending += entries[key].sources
    return [entry if key in used else entry.model_copy(update={"used": False}) for key, entry in entries.items()]
