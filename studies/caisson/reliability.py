"""The caisson's stability as a reliability problem in the design variables (width, density)."""

from collections.abc import Callable, Sequence
from dataclasses import astuple
from typing import Any

import numpy as np

from limitstates import Values
from limitstates.goda import Loads
from limitstates.stability import margins, submerged_pressure
from optimizer.copula import RandomVector
from optimizer.distributions import Distribution, Fixed, Normal
from optimizer.problem import Design, ReliabilityProblem
from studies.caisson import PHYSICS_REVISION
from studies.seas import uses
from studies.seas.forces import LOAD_NAMES
from studies.seas.site import Site


def force_scales(site: Site) -> Loads:
    """What turns values of the annual forces into `Loads`."""
    return site.forces.scales


def nominal_loads(site: Site, score: Any, height_factor: float = 1.0) -> Loads:
    """The annual-maximum loads of a normal score, each on its own and with no model factor on it."""
    if site.load_source == "waves":
        heights = site.climate.annual.from_normal(score)
        return site.climate.sea_state(heights, site.geometry, height_factor).loads(site.geometry)
    return site.forces.loads({name: annual.from_normal(score) for name, annual in site.forces.annual.items()})


def _problem(
    site: Site,
    modes: Sequence[str],
    load_variables: dict[str, Distribution],
    loads: Callable[[dict[str, Any]], Loads],
    key: list[Any],
    correlation: Values | None = None,
) -> ReliabilityProblem:
    geometry = site.geometry
    depth = Normal(geometry.base_depth, site.level_sd) if site.level_sd else Fixed(geometry.base_depth)
    marginals = load_variables | ({"friction": site.friction} if "sliding" in modes else {})
    marginals["water_depth"] = depth
    matrix = np.eye(len(marginals))
    if correlation is not None:
        matrix[: len(load_variables), : len(load_variables)] = correlation

    def limit_state(sample: tuple[dict[str, Any], Loads], design: Design) -> Any:
        (x, load), (width, density) = sample, design
        submerged = submerged_pressure(geometry, density * x.get("weight_factor", 1.0), x["water_depth"])
        return margins(modes, width, submerged, load, x.get("friction", 0.0), site.bearing_capacity)

    capacity = site.bearing_capacity if "bearing" in modes else None
    return ReliabilityProblem(
        variables=RandomVector(marginals, matrix),
        limit_state=limit_state,
        modes=tuple(modes),
        prepare=lambda x: (x, loads(x)),
        key=["caisson", PHYSICS_REVISION, geometry.height, geometry.water_density, capacity, key],
        scaled=True,
    )


def loads_in(modes: Sequence[str]) -> list[str]:
    """The annual loads that these modes feel. One that no mode feels would only add a dimension to sample."""
    felt = {"horizontal": "sliding" in modes, "uplift": True, "moment": any(mode != "sliding" for mode in modes)}
    return [name for name in LOAD_NAMES if felt[name]]


def beta_uses(site: Site, modes: Sequence[str]) -> set[str]:
    """The values of the design basis that β, and the return periods that go with it, depend on."""
    found = {*uses.GEOMETRY, *uses.annual_loads(site, [*loads_in(modes), "horizontal"]), "water.level_sd"}
    found |= {"foundation.friction"} if "sliding" in modes else set()
    found |= {"foundation.bearing_capacity"} if "bearing" in modes else set()
    if site.load_source == "forces":
        return found | {"forces.correlation"}
    return found | uses.FACTORS


def _from_forces(site: Site, modes: Sequence[str]) -> ReliabilityProblem:
    forces, names = site.forces, loads_in(modes)
    places = [LOAD_NAMES.index(name) for name in names]
    return _problem(
        site,
        modes,
        load_variables={name: forces.annual[name] for name in names},
        loads=forces.loads,
        key=["forces", astuple(forces.scales)],
        correlation=forces.copula[np.ix_(places, places)],
    )


def _factored(nominal: Loads, x: dict[str, Any]) -> Loads:
    factor = x["horizontal_factor"]
    return Loads(
        factor * nominal.horizontal, x.get("uplift_factor", factor) * nominal.uplift_per_width, factor * nominal.moment
    )


def annual_problem(site: Site, modes: Sequence[str]) -> ReliabilityProblem:
    """Failure within a year, by any of the modes."""
    if site.load_source == "forces":
        return _from_forces(site, modes)
    climate, geometry = site.climate, site.geometry
    return _problem(
        site,
        modes,
        {"hs": climate.annual, **site.factors},
        lambda x: _factored(climate.sea_state(x["hs"], geometry, x.get("height_factor", 1.0)).loads(geometry), x),
        ["waves", astuple(geometry), climate.transformation_key()],
    )


def storm_sliding_problem(site: Site) -> ReliabilityProblem:
    """The onset of sliding under the highest wave of the 50-year storm."""
    nominal, geometry = site.storm_loads, site.geometry

    def loads(x: dict[str, Any]) -> Loads:
        return _factored(
            site.factored_storm(x["height_factor"]).loads(geometry) if "height_factor" in x else nominal, x
        )

    climate = site.climate.transformation_key() if site.has_climate and not site.storm_is_stated else None
    key = ["storm", astuple(geometry), astuple(site.storm), site.storm_model, climate]
    return _problem(site, ["sliding"], site.factors, loads, key)
