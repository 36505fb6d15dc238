"""What a reader of any result must be told about its sea area."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import asdict

from limitstates.waves import HIGHEST_TO_SIGNIFICANT, breaking_height, offshore_height_for, turned_angle
from optimizer.distributions import GEV
from studies.seas.basis import UNITS, Entry, design_basis
from studies.seas.curve_remarks import curve_remarks
from studies.seas.cuts import cut_remarks
from studies.seas.exposure import is_ever_impulsive, level_remarks
from studies.seas.factor_remarks import factor_remarks
from studies.seas.force_climate import TRUSTED_RATIOS, Setting
from studies.seas.sector_remarks import sector_remarks
from studies.seas.site import MOST_USUAL_LEVEL_SD, Site
from studies.seas.structure_remarks import USUAL_UNIT_WEIGHT, ground_remarks, wall_remarks
from studies.seas.surge_remarks import surge_remarks
from studies.seas.tables import Water
from studies.seas.tail_remarks import climate_fit_remarks, fit_remarks, idle_tail_remarks
from studies.seas.uses import toe_height
from studies.seas.wording import unusual_value as unusual_value
from studies.seas.wording import valued
from studies.text.remarks import Phrase, Remark, gravest_first, phrase, remark, texts
from studies.text.units import in_words

# Beyond these a value is possible, and so accepted, but is more likely a slip. A variable is judged by its median.
USUAL = {
    "section.freeboard": (0, 20),
    "section.berm_width": (0, 60),
    "section.bed_slope": (0, 0.1),
    "water.density": (990, 1060),
    "water.level_sd": (0, 4),
    "foundation.friction": (0.35, 0.9),
    "foundation.nominal_friction": (0.35, 0.9),
    "foundation.bearing_capacity": (100e3, 2000e3),
    "mound.cot_slope": (1.25, 4),
    "mound.submerged_unit_weight": USUAL_UNIT_WEIGHT,
    "waves.refraction": (0.2, 1.3),
    "waves.period": (3, 22),
    "storm.ts": (3, 22),
    "factors.horizontal": (0.5, 1.5),
    "factors.uplift": (0.4, 1.5),
    "factors.moment": (0.4, 1.5),
    "factors.uplift_moment": (0.4, 1.5),
    "factors.height": (0.7, 1.3),
    "factors.weight": (0.9, 1.1),
    "sliding.waves_per_storm": (200, 10_000),
}
# The friction behind β over the nominal one. Where only one is given, it must stay near the defaults' 1.06.
_BIAS, _BIAS_BESIDE_A_DEFAULT = (0.8, 1.3), (0.99, 1.08)
_RARE_YEARS = 10_000
_MOST_OBLIQUE = 60.0  # degrees
_MOST_LOST_IN_SURF = 1.5  # H0' over Hs at the toe
_IN_ANY_STUDY = ("surge_over_high_water",)  # these matter all the more where their inputs are not used
_OTHER_CLIMATE_KEYS = ("waves.storms_per_year", "waves.return_values", "waves.hs50", "waves.cov")


def _changes(then: Mapping[str, float], now: Mapping[str, float]) -> list[Phrase]:
    """What differs between two sets of values, by dotted key."""
    return [
        phrase("changed", what=phrase(key), then=then[key], now=now[key], unit=in_words(UNITS.get(key, ""))[1])
        for key in then
        if then[key] != now[key]
    ]


def _by_key(setting: Setting) -> dict[str, float]:
    values = {f"section.{name}": value for name, value in asdict(setting.geometry).items()}
    del values["section.toes"]
    values["water.density"] = values.pop("section.water_density")
    relative_height = setting.storm.hmax / setting.geometry.depth if setting.storm else 1.0
    lambdas = values.pop("section.wall").factors(relative_height)
    values |= {f"wall.lambda{number}": float(value) for number, value in enumerate(lambdas, 1)}
    if setting.storm:
        values |= zip(("storm.hs", "storm.ts", "storm.hmax", "storm.angle"), setting.storm.recorded(), strict=True)
    return values


def _on_the_section(site: Site) -> Iterator[Remark]:
    section, geometry = site.section, site.geometry
    assert section is not None
    if site.missing_levels:
        keys = {f"section.{name}": getattr(geometry, name) for name in site.missing_levels}
        yield remark("section_assumed", inputs=keys, levels=[valued(key, value) for key, value in keys.items()])
    for name, leader in (("berm_depth", "section.base_depth"), ("msl_depth", "section.depth")):
        if (then := getattr(section.moved_from, name, None)) and (now := getattr(section, name)):
            key = f"section.{name}"
            yield remark("level_follows", inputs=[key], what=phrase(key), leader=phrase(leader), then=then, now=now)
    if section.berm_depth is None:
        yield remark("berm_at_base")
    if (geometry.berm_width, geometry.bed_slope) == (10, 0.01):
        yield remark("default_berm_and_slope")
    elif geometry.berm_width != 10 and site.has_storm and not is_ever_impulsive(site):
        yield remark("berm_width_idle", width=geometry.berm_width)


def _on_the_setting(site: Site, basis: Mapping[str, Entry]) -> Iterator[Remark]:
    if all(entry.origin == "default" for key, entry in basis.items() if key.startswith("foundation.")):
        yield remark("default_foundation" if basis["foundation.bearing_capacity"].used else "default_friction")
    median = float(site.friction.ppf(0.5))
    is_one_left = [basis[f"foundation.{key}"].origin for key in ("friction", "nominal_friction")].count("default") == 1
    least, most = _BIAS_BESIDE_A_DEFAULT if is_one_left else _BIAS
    if not least <= median / site.nominal_friction <= most:
        yield remark("friction_mismatch", median=median, nominal=site.nominal_friction)
    if site.sea.water.level_from_tide:
        yield remark("level_from_tide", scatter=site.level_sd)
    elif site.sea.water.level_sd is None:
        yield remark("default_level_scatter", scatter=site.level_sd)
    elif site.level_sd > MOST_USUAL_LEVEL_SD and site.load_source != "forces":
        yield remark("large_level_scatter", scatter=site.level_sd)
    yield from site.tide.remarks if site.tide else ()
    if own := site.regression:
        (narrowest, widest), (lowest, highest) = own.relative_width, own.relative_height
        yield remark(
            "own_regression",
            narrowest=narrowest,
            widest=widest,
            lowest=lowest,
            highest=highest,
            period_ratio=own.period_ratio,
            berm_width=own.section.berm_width,
        )
    variables = {"foundation.friction": site.friction}
    factors = site.model_factors.given
    variables |= {f"factors.{name.removesuffix('_factor')}": factor for name, factor in factors.items()}
    for key, entry in basis.items():
        if key in USUAL and (key in variables or (entry.origin == "given" and not isinstance(entry.value, str))):
            value = float(variables[key].ppf(0.5) if key in variables else entry.value)
            yield from unusual_value(key, value, USUAL[key], entry.unit)


def _on_the_forces(site: Site, basis: Mapping[str, Entry]) -> Iterator[Remark]:
    forces = site.forces
    if changes := _changes(_by_key(forces.origin), _by_key(forces.present)):
        if forces.origin.storm is None:
            yield remark("forces_stale", changes=changes)
        elif forces.is_trusted:
            yield remark("forces_follow", "caution", inputs=None, changes=changes, **forces.ratios)
        else:
            least, most = TRUSTED_RATIOS
            yield remark("forces_follow", "stop", inputs=None, changes=changes, least=least, most=most, **forces.ratios)
    for name, annual in forces.annual.items():
        tail = getattr(annual, "peak", annual)
        if isinstance(tail, GEV) and tail.shape < 0 and not any(error.tail for error in site.fit_errors.values()):
            yield remark("load_end_point", inputs=[f"forces.{name}"], what=phrase(f"forces.{name}"))
    if site.has_storm:
        ratio = float(site.storm_loads.horizontal / (forces.annual["horizontal"].isf(0.02) * forces.scales.horizontal))
        if not TRUSTED_RATIOS[0] <= ratio <= TRUSTED_RATIOS[1]:
            yield remark("storm_against_forces", inputs=["forces.horizontal", "forces.moment"], ratio=ratio)
    yield remark("beta_from_forces")
    yield from fit_remarks("forces", site.fit_errors) if basis["forces.sample_size"].used else ()
    if not forces.follows_water_density and site.geometry.water_density != Water().density:
        yield remark("forces_keep_water", density=site.geometry.water_density)
    if site.sea.forces and site.sea.forces.correlation == 0.95:
        yield remark("default_correlation")


def _on_the_angle(table: str, angle: float, reduction: float) -> Iterator[Remark]:
    if abs(angle) > _MOST_OBLIQUE:
        yield remark("very_oblique", inputs=[f"{table}.angle"], angle=abs(angle), other=90 - abs(angle))
    if reduction:
        inputs, turned = [f"{table}.angle", f"{table}.angle_reduction"], turned_angle(angle, reduction)
        yield remark("angle_turned", inputs=inputs, angle=angle, reduction=reduction, turned=turned)
    elif angle:
        yield remark("oblique_unturned", inputs=[f"{table}.angle"], angle=angle)


def _on_the_climate(site: Site, basis: Mapping[str, Entry]) -> Iterator[Remark]:
    waves = site.waves
    assert waves is not None
    yield from climate_fit_remarks(site) if basis["waves.sample_size"].used else ()
    if site.facing is None:
        yield from (*curve_remarks(site), *_on_the_angle("waves", waves.angle, waves.angle_reduction))
    else:
        yield from sector_remarks(site)
    if site.climate.deep_water:
        yield remark("deep_water_heights", shoaling=waves.shoaling)
    if site.load_source == "waves":
        yield remark("beta_from_waves")


def _on_the_surf_zone(site: Site) -> Iterator[Remark]:
    """On what the surf does to a deep-water climate, and on one at the toe whose rare heights could not pass it."""
    if site.has_climate and site.climate.deep_water:
        hs = site.storm_from_climate(50).hs
        yield remark("height_at_toe", offshore=site.climate.height50, hs=hs, depth=site.geometry.depth)
        least, shallowest = site.storm_from_climate(50).least_depth, site.geometry.depth - (site.tidal_range or 0.0)
        if shallowest < least:
            yield remark("wave_at_least_depth", depth=shallowest, least=least)
    if site.load_source != "waves" or site.climate.deep_water or not site.climate.model.surf_zone:
        return
    climate, geometry = site.climate, site.geometry
    rare = site.storm_from_climate(_RARE_YEARS)
    offshore = offshore_height_for(
        rare.hs, rare.ts, geometry.depth, geometry.bed_slope, climate.model.nonlinear_shoaling
    )
    if offshore > _MOST_LOST_IN_SURF * rare.hs:
        yield remark("toe_beyond_surf", years=_RARE_YEARS, hs=rare.hs, offshore=float(offshore))


def _on_the_highest_wave(site: Site) -> Iterator[Remark]:
    stated, storm, geometry = site.sea.storm, site.storm, site.geometry
    if stated is None:
        yield from [remark("storm_derived", hs=storm.hs, hmax=storm.hmax)] if site.facing is None else ()
    elif link := stated.links.highest_wave:
        keys = "section.depth", "section.bed_slope", "storm.hs", "storm.ts"
        then = dict(zip(keys, (link.depth_m, link.slope, link.hs_m, link.ts_s), strict=True))
        now = dict(zip(keys, (geometry.depth, geometry.bed_slope, storm.hs, storm.ts), strict=True))
        if changes := _changes(then, now):
            moved = storm.hmax != link.stated
            yield remark(
                "hmax_follows", "caution" if moved else "note", stated=link.stated, changes=changes, hmax=storm.hmax
            )
    elif stated.hmax is None and stated.stated_for and stated.stated_for.highest_wave:
        yield remark("hmax_recomputed", stated=stated.stated_for.highest_wave.stated, hmax=storm.hmax)


def _on_the_storm(site: Site) -> Iterator[Remark]:
    stated, storm = site.sea.storm, site.storm
    yield from _on_the_highest_wave(site)
    if stated and (stated.angle is not None or stated.angle_reduction is not None):
        yield from _on_the_angle("storm", site.of_storm("angle"), site.of_storm("angle_reduction"))
    by_formula = not (site.storm_is_offshore or (stated and stated.hmax) or site.storm_model.surf_zone)
    if by_formula and storm.hmax < 0.999 * HIGHEST_TO_SIGNIFICANT * storm.hs:
        surf_zone = float(site.storm_model._replace(surf_zone=True).highest(storm.hs, storm.ts, site.geometry))
        yield remark("depth_limited", hmax=storm.hmax, surf_zone=surf_zone)
    if site.sliding.height_limit == "breaker_index" and site.breaking_limit:
        limit = float(breaking_height(storm.ts, site.geometry.depth, storm.hs, site.geometry.bed_slope))
        yield from [remark("sliding_under_hmax", limit=limit, hmax=storm.hmax)] if limit < 0.999 * storm.hmax else ()
    if storm.hs > 0.8 * site.geometry.depth and not site.storm_is_offshore:
        yield remark("hs_near_depth", share=storm.hs / site.geometry.depth)
    if stated is None or not site.has_climate:
        return
    if changes := _changes(
        {"storm.hs": stated.hs, "storm.ts": stated.ts}, {"storm.hs": storm.hs, "storm.ts": storm.ts}
    ):
        yield remark("storm_follows", changes=changes)
    derived = site.storm_from_climate(50)
    for name, tolerance in (("hs", 0.1 * storm.hs), ("ts", 0.1 * storm.ts), ("angle", 1.0)):
        key, values = f"storm.{name}", (getattr(storm, name), getattr(derived, name))
        if abs(values[0] - values[1]) > tolerance:
            unit = in_words(UNITS[key])[1]
            yield remark(
                "storm_against_waves", inputs=[key], what=phrase(key), stated=values[0], derived=values[1], unit=unit
            )


def _on_what_is_unused(site: Site, basis: Mapping[str, Entry], spoken_for: Set[str]) -> Iterator[Remark]:
    given = {key: entry for key, entry in basis.items() if entry.origin == "given" and key not in spoken_for}
    unused = {key: entry for key, entry in given.items() if not entry.used}
    if "storm.hs" in unused and site.has_climate and basis["waves.hs"].used:
        stated, climate = float(unused["storm.hs"].value), site.climate
        derived = site.storm_from_climate(50).hs if site.has_geometry else climate.height50
        if abs(stated / derived - 1) > 0.01:
            yield remark("storm_unused", inputs=["storm.hs"], stated=stated, derived=derived)
    if unused:
        named = [phrase(key) if isinstance(e.value, str) else valued(key, e.value) for key, e in unused.items()]
        keys = [*unused, *(_OTHER_CLIMATE_KEYS if "waves.hs" in unused else ())]
        yield remark("input_unused", inputs=keys, inputs_named=named)


def sea_remarks(site: Site, entries: Sequence[Entry]) -> list[Remark]:
    """The remarks on the values that the study uses, the sea area's own, and one on whatever is given in vain."""
    basis = {entry.input: entry for entry in entries}
    found = [*_on_the_setting(site, basis), *cut_remarks(site), *factor_remarks(site, basis)]
    found += _on_the_climate(site, basis) if site.has_climate else ()
    if site.has_geometry:
        found += [*_on_the_section(site), *level_remarks(site), *wall_remarks(site), *ground_remarks(site, basis)]
        found += _on_the_storm(site.highest) if site.has_storm else ()
        found += [*_on_the_surf_zone(site.highest), *surge_remarks(site)]
        found += _on_the_forces(site, basis) if site.load_source == "forces" else ()
    source = basis.get(f"{site.load_source}.sample_size")
    found += idle_tail_remarks(site) if source and source.used else ()
    used = {entry.input for entry in entries if entry.used}
    said = {message: message for message in (each.said() for each in site.sea.remarks or ())}
    spoken_for = {key for each in found if each.code in _IN_ANY_STUDY for key in each.inputs}
    return [
        *(each for each in found if used.intersection(each.inputs) or each.code in _IN_ANY_STUDY),
        *(remark("sea_caution", text=said.get(text, text)) for text in site.sea.cautions or ()),
        *(remark("sea_note", text=said.get(text, text)) for text in site.sea.notes or ()),
        *_on_what_is_unused(site, basis, spoken_for),
    ]


def _sentences(site: Site, uses: Iterable[str] | None, level: str) -> list[str]:
    found = gravest_first(sea_remarks(site, design_basis(site, None if uses is None else set(uses))))
    found = [each for each in found if each.code != "input_unused"]
    return texts(found, "note") if level == "note" else texts(found, "stop", "caution")


def assumptions(site: Site) -> list[str]:
    """The notes on a sea area, as sentences."""
    return _sentences(site, None, "note")


def cautions(site: Site) -> list[str]:
    """Its stops and cautions, as sentences."""
    return _sentences(site, None, "caution")


def climate_assumptions(site: Site) -> list[str]:
    """The notes on its wave climate alone."""
    return _sentences(site, toe_height(site), "note")


def climate_cautions(site: Site) -> list[str]:
    """The cautions on its wave climate alone."""
    return _sentences(site, toe_height(site), "caution")
