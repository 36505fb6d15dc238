"""The mound's surrogate at a site: focusing it where sections fail there, measuring its error, and refining it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, logsumexp

from limitstates.circle_search import Effort
from optimizer.branches import AnyOf
from optimizer.evaluator import Evaluator, random_stream, single_repeat
from optimizer.form import FormResult
from optimizer.gaussian import Array
from optimizer.problem import Design, ReliabilityProblem
from studies.answers.periods import Period
from studies.seas.capacity import FIRST_TOLERANCE, Capacity, Loading, capacity_of, searched
from studies.seas.site import Site
from studies.seas.situations import Tides
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.measures import beta_measure
from studies.structures.caisson.mound_mode import MOUND
from studies.structures.caisson.particulars import SurrogateError
from studies.structures.caisson.reliability import has_beta, period_problem, reaction_of
from studies.structures.caisson.slip import mound_of
from studies.structures.caisson.statics import SLIDING_FACTOR, design_loads
from studies.structures.caisson.survey import Survey
from studies.text.remarks import Phrase, Remark, phrase, remark

MOST_REFINEMENTS = 2

_FRESH, _FRESH_EFFORT = 48, Effort(10, 12)  # sharper than the surrogate's own searches, so that their error counts
# Sections whose design points trace the likely failures: the sliding safety factor that each would have at 2000 kg/m³,
# and its density.
_TYPICAL = ((1.5, 2100.0), (1.75, 2000.0), (2.0, 2100.0), (2.3, 1900.0), (2.75, 2000.0))
_LOCAL_POINTS, _LOCAL_POINTS_A_STRENGTH, _LOCAL_SPREAD, _LOCAL_DEPTH = 40, 15, 1.2, 0.7
_WORTH_REFINING, _WORTH_A_CAUTION = 0.02, 0.05  # in β
_LEAST_SHARE = 0.3  # the mound's own β is reported, even where it hardly moves the system's
_NEGLIGIBLE = 6.0  # β


@dataclass(frozen=True)
class MoundProbe:
    """The surrogate about the mound's design points, for one section, state of the sea and period."""

    site: Site
    modes: Sequence[str]
    period: Period
    design: Design
    evaluator: Evaluator
    searches: int = _FRESH

    @cached_property
    def _problem(self) -> ReliabilityProblem:
        """Of several sectors, that in which the mound is likeliest to fail. Its loads at failure are like theirs."""
        whole = single_repeat(period_problem(self.site, self.modes, self.period))
        return (
            whole.branches[self.evaluator.form(whole, self.design)[MOUND].branch] if isinstance(whole, AnyOf) else whole
        )

    @cached_property
    def _analyses(self) -> dict[str, FormResult]:
        applies = MOUND in self.modes and has_beta(self.site, self.period.name)
        return self.evaluator.form(self._problem, self.design) if applies else {}

    @cached_property
    def _centres(self) -> Array:
        """The design points that matter, in rows."""
        points = np.array(self._analyses[MOUND].points if self._analyses else [])
        distances = np.linalg.norm(points, axis=-1)
        return points[distances < distances[0] + 0.7] if points.size else points

    def cloud(self, count: int, stream: str, spread: float = 1.0, depth: float = 0.0) -> Loading:
        """Likely failures: along the limit state about each design point, and `depth` to either side of it."""
        centres = self._centres[np.arange(count) % len(self._centres)].T
        normals = centres / np.maximum(np.linalg.norm(centres, axis=0), 1e-12)
        noise = random_stream(self.evaluator.seed, stream).standard_normal(centres.shape)
        across = normals * (noise * normals).sum(axis=0)
        sample = self._problem.sample(centres + spread * (noise - across) + depth * across)
        reaction = reaction_of(self.site, sample, self.design)
        return reaction.loading.of_cases(reaction.searchable)

    def surroundings(self, size: int, stream: str) -> list[Loading]:
        """So many times the least cloud that is worth fitting to; none where the mound has no design point."""
        count = size * (_LOCAL_POINTS + _LOCAL_POINTS_A_STRENGTH * len(mound_of(self.site).random))
        found = [self.cloud(count, stream, _LOCAL_SPREAD, _LOCAL_DEPTH)] if self._centres.size else []
        return [loading for loading in found if loading.strip.size]

    @cached_property
    def _slope(self) -> float:
        """Of the logarithm of the ground's resistance over its load, with β."""
        point, step = self._centres[0][:, None], 0.01 * np.eye(self._centres.shape[1])
        margins = self._problem.margins(np.hstack([point + step, point - step]), self.design)[self.modes.index(MOUND)]
        return max(math.sqrt(2) * float(np.linalg.norm(np.subtract(*np.split(margins, 2)))) / 0.02, 1e-3)

    @cached_property
    def _misses(self) -> Array:
        """Of the surrogate's logarithm. None counts where the caisson tips, whatever the ground."""
        capacity = self.site.capacity
        if capacity is None or not self._centres.size:
            return np.zeros(0)
        fresh, misses = self.cloud(self.searches, f"mound check {capacity.refinements}"), np.zeros(self.searches)
        if count := fresh.strip.size:
            exact = searched(capacity.mound, fresh, self.evaluator, _FRESH_EFFORT).min(axis=0)
            misses[:count] = capacity.reserve(fresh) - exact
        return misses

    @cached_property
    def error(self) -> SurrogateError | None:
        """None where the mound has no design point."""
        capacity, misses = self.site.capacity, self._misses
        if capacity is None or not misses.size:
            return None
        return SurrogateError(
            degree=capacity.fit.degree,
            fitted_searches=capacity.points.shape[1],
            refinements=capacity.refinements,
            fresh_searches=misses.size,
            relative_error=math.sqrt(np.mean(misses**2)),
            beta_error=self._shift(2),
        )

    def _shift(self, errors: float) -> float:
        """What the mean miss, with so many of its standard errors, does to the mound's β."""
        misses = self._misses
        return float(abs(misses.mean()) + errors * misses.std(ddof=1) / math.sqrt(misses.size)) / self._slope

    def effect(self, errors: float) -> float:
        """That, weighted by the mound's share of the probability of failure."""
        betas = {mode: found.beta for mode, found in self._analyses.items() if found.beta is not None}
        if abs(betas.get(MOUND, math.inf)) > _NEGLIGIBLE or not self._misses.size:
            return 0.0
        share = math.exp(log_ndtr(-betas[MOUND]) - logsumexp(log_ndtr([-beta for beta in betas.values()])))
        return self._shift(errors) * max(share, _LEAST_SHARE)

    @property
    def is_worth_refining(self) -> bool:
        """On a kink, as where waves break, the slope tells little of a miss's effect, so the misses must be small."""
        effect = self.effect(0)
        if effect > _WORTH_REFINING:
            return True
        is_on_a_kink = effect > 0 and not self._analyses[MOUND].converged
        return is_on_a_kink and self.error is not None and self.error.relative_error > FIRST_TOLERANCE

    def doubts_in(self, period: Period, when: Phrase) -> Iterator[Remark]:
        """On another period, which is only reported, and so gets fewer searches."""
        return replace(self, period=period, searches=self.searches // 2).remarks(when, if_small=False)

    def remarks(self, when: Phrase, *, if_small: bool = True) -> Iterator[Remark]:
        """On the error that is left."""
        matters = self.effect(2) > _WORTH_A_CAUTION
        if (matters or if_small) and self.error:
            numbers = {"error": self.error.relative_error, "beta": self.error.beta_error}
            period = phrase(self.period.name)
            yield remark(
                "surrogate_error", "caution" if matters else "note", inputs=None, when=when, period=period, **numbers
            )


def refinement(probes: Sequence[MoundProbe]) -> Capacity | None:
    """A surrogate that is closer about the design points where its error matters; None if there is no need or hope."""
    capacity = probes[0].site.capacity
    if capacity is None or capacity.refinements >= MOST_REFINEMENTS:
        return None
    stream, poor = f"mound refinement {capacity.refinements}", (p for p in probes if p.is_worth_refining)
    if not (loadings := [loading for probe in poor for loading in probe.surroundings(3, stream)]):
        return None
    closer = capacity.closer(loadings, FIRST_TOLERANCE / 25, probes[0].evaluator)
    return replace(closer, refinements=capacity.refinements + 1)


def with_capacity(site: Site, modes: Sequence[str], period: Period, evaluator: Evaluator) -> Site:
    """The site, ready to give a β for these modes. No target and no section moves this, so they all share it."""
    if MOUND not in modes:
        return site
    capacity = capacity_of(mound_of(site), evaluator)
    rough, a_metre = replace(site, capacity=capacity), SLIDING_FACTOR.value(site, 1.0, 2000.0, design_loads(site))
    sections = ([factor / float(np.clip(a_metre, 0.02, 0.3)), density] for factor, density in _TYPICAL)
    probes = (MoundProbe(rough, [MOUND], period, section, evaluator) for section in sections)
    loadings = [loading for number, probe in enumerate(probes) for loading in probe.surroundings(1, f"mound {number}")]
    return replace(site, capacity=capacity.closer(loadings, FIRST_TOLERANCE / 8, evaluator))


def settled_site(site: Site, modes: Sequence[str], period: Period, design: Design, evaluator: Evaluator) -> Site:
    """The site, with a surrogate that is good enough for this section wherever in the tide its β may be least."""
    site, (width, density) = with_capacity(site, modes, period, evaluator), design
    if site.capacity is None or not has_beta(site, period.name):
        return site
    situations = Survey(Caisson(site, width, density, evaluator), Tides(site)).candidates(beta_measure(modes, period))
    while closer := refinement(
        [MoundProbe(Tides(site).own(at).site, modes, period, design, evaluator) for at in situations]
    ):
        site = replace(site, capacity=closer)
    return site
