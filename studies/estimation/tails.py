"""The distributions that may lie behind a fitted one, when the shape of its tail is not known either."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from optimizer.distributions import Distribution, Mixture, Weibull
from optimizer.gaussian import Array, log_hazard
from studies.estimation.evidence import Samples, populations_of
from studies.estimation.mixtures import ParetoStorms, pareto_rise
from studies.estimation.plausible import Quantiles, plausible_rates, population_order
from studies.estimation.posterior import Draws, Evidence, ShapePrior

PRIORS = {"unknown": ShapePrior(0.05, 0.15), "typhoon": ShapePrior(0.2, 0.1)}


@dataclass(frozen=True)
class OpenTail:
    """A tail whose shape has a `prior`, with the `samples` that were fitted if they are known.

    Variables of the same storms have one shape. `shared_by` then has, for each population, the patterns of them all.
    """

    prior: ShapePrior
    samples: Samples | None = None
    shared_by: tuple[tuple[Evidence, ...], ...] = ()


def tail_quantiles(fitted: Distribution, draws: Draws, *, peaks: bool) -> Quantiles:
    """The quantile functions of one population's posterior draws."""

    def of_excesses(scores: Array) -> Array:
        return draws.scale * pareto_rise(draws.shape, -log_ndtr(-scores))

    if peaks and isinstance(fitted, Weibull):
        return lambda scores: fitted.location + of_excesses(scores)
    return lambda scores: draws.centre + draws.scale * pareto_rise(draws.shape, np.log(draws.rate) - log_hazard(scores))


def tail_populations(fitted: Mixture, rate: float, size: int, draws: list[Draws]) -> list[ParetoStorms]:
    """Each population has its own shape and its own rate, and their errors are independent."""
    found = []
    for number, ((part, share), own) in enumerate(zip(populations_of(fitted), draws, strict=True)):
        assert isinstance(part, Weibull)
        order, rates = population_order(number), plausible_rates(share * rate, max(round(share * size), 3))
        found.append(ParetoStorms(np.roll(rates, number), part.location, own.scale[order], own.shape[order]))
    return found
