"""The expected overtopping probability of a crest, over the year's largest storm, the tide and the years."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from scipy.special import log_ndtr

from limitstates import Array
from limitstates.goda import PLAIN
from limitstates.overtopping import Slope, overtopping_share
from studies.inputs.schema import Schema, Within
from studies.seas.site import Site
from studies.text.language import N_
from studies.text.remarks import Remark, remark

LOWEST_CREST, HIGHEST_CREST = -10.0, 200.0


class Structure(Schema):
    """What the waves run up."""

    structure: Literal["tetrapod", "vertical"] = "tetrapod"
    steepness: Annotated[float, Within(0.005, 0.07)] = Field(0.02, description="Hs/L0, for a Tetrapod slope")
    cot_slope: Annotated[float, Within(1, 6)] = 1.5
    runup_a: Annotated[float, Within(0.1, 4)] = 0.934
    runup_b: Annotated[float, Within(0.05, 4)] = 0.75

    def slope(self) -> Slope | None:
        """None for a vertical wall."""
        return (
            None if self.structure == "vertical" else Slope(self.steepness, self.cot_slope, self.runup_a, self.runup_b)
        )

    def remark(self) -> Remark:
        """On the formula in force."""
        if self.structure == "vertical":
            return remark("vertical_overtopping")
        return remark("slope_runup", cot_slope=self.cot_slope, a=self.runup_a, b=self.runup_b, steepness=self.steepness)

    def idle_settings(self, table: str) -> list[str]:
        """The dotted keys, in a table of this name, that a vertical wall has no use for."""
        of_slope = ("steepness", "cot_slope", "runup_a", "runup_b")
        return [f"{table}.{name}" for name in of_slope if self.structure == "vertical"]


def check_site(site: Site, structure: Structure | None = None) -> None:
    """Raise InputError unless the sea area has a wave climate and a tide, and a wall that the structure fits."""
    if structure and structure.structure == "vertical" and site.wall != PLAIN:
        remedy = N_('behind blocks give structure = "tetrapod"')
        raise site.lacks(N_("plain wall, for which alone the vertical wall's share of overtopping waves holds"), remedy)
    if site.climate.deep_water:
        _ = site.geometry
    if site.tide is None:
        raise site.lacks("tide", N_('add [tide] with station = "...", or fit one with "caissonopt fit-tide"'))


def _at_toe(site: Site, scores: Array) -> Array:
    climate = site.climate
    heights = np.maximum(climate.annual.from_normal(scores), 1e-6)
    return climate.sea_state(heights, site.geometry).hs if climate.deep_water else heights * climate.growth


def _largest_at_toe(site: Site, scores: Array) -> Array:
    """The year's largest Hs from any sector in front, for rising normal scores."""
    by_sector = [_at_toe(each, scores) for each in site.sectors]
    if len(by_sector) == 1 or site.sectors_together:
        return np.asarray(np.max(by_sector, axis=0))
    heights = np.unique(by_sector)
    log_chances = (log_ndtr(np.interp(heights, np.maximum.accumulate(own), scores)) for own in by_sector)
    return np.interp(log_ndtr(scores), sum(log_chances, np.zeros(1)), heights)


def overtopping_by_year(site: Site, structure: Structure, crest: float, nodes: int = 400) -> tuple[Array, ...]:
    """The midpoint rule's normal scores of a year, their weights, their Hs, and their shares of waves that pass."""
    tide = site.tide
    assert tide is not None

    def rule(count: int) -> tuple[np.ndarray, np.ndarray]:
        scores = 16 * (np.arange(count) + 0.5) / count - 8
        weights = np.exp(-(scores**2) / 2)
        return scores, weights / weights.sum()

    (wave_scores, wave_weights), (tide_scores, tide_weights) = rule(nodes), rule(nodes // 5)
    hs = _largest_at_toe(site, wave_scores)
    levels = (tide.means[:, None] + tide.sds[:, None] * tide_scores).ravel()
    shares = overtopping_share((crest - levels) / hs[:, None], structure.slope())
    return wave_scores, wave_weights, hs, shares @ np.outer(tide.weights, tide_weights).ravel()


def expected_overtopping(site: Site, structure: Structure, crest: float, nodes: int = 400) -> float:
    """For a crest in metres above the season's mean daily high water."""
    _, weights, _, shares = overtopping_by_year(site, structure, crest, nodes)
    return float(weights @ shares)


def crest_for(site: Site, structure: Structure, probability: float) -> float:
    """The crest, above that high water, whose expected overtopping probability is the one given."""
    from scipy.optimize import brentq

    def excess(crest: float) -> float:
        return float(np.log(max(expected_overtopping(site, structure, crest), 1e-300) / probability))

    if excess(HIGHEST_CREST) > 0 or excess(LOWEST_CREST) < 0:
        raise site.lacks(
            N_(
                "crest up to {highest_crest:g} m with an overtopping probability of {probability:g}",
                highest_crest=HIGHEST_CREST,
                probability=probability,
            ),
            N_("choose another"),
        )
    return float(brentq(excess, LOWEST_CREST, HIGHEST_CREST, xtol=1e-6))
