"""The measures that find the worst situation of what is estimated by sampling: β, and direct first passage."""

import math
from collections.abc import Callable, Sequence

from optimizer.evaluator import Problem
from studies.answers.periods import Period
from studies.seas.site import Site
from studies.seas.situations import Resolution, Situation, Span
from studies.structures.caisson.direct import direct_name, direct_problem
from studies.structures.caisson.reliability import period_problem
from studies.structures.caisson.statics import SLIDING_FACTOR
from studies.structures.caisson.survey import Measure, Survey

# The samples and the resolution, in β: where a target limits the estimate, and where it is only reported.
_OF_A_TARGET = 4096, Resolution(tolerance=0.004, finest=0.03, spread=0.05)
_REPORTED = 1024, Resolution(tolerance=0.025, finest=0.1, density=0.75, spread=0.03)
_FAR_LESS = 0.7  # of a load


def _anchors(survey: Survey) -> list[Situation]:
    """The two ends, and the level between them that is worst for the sliding safety factor, or else halfway.

    Each is in the sector that is worst for that factor.
    """
    span, by_sliding = survey.span, SLIDING_FACTOR.measure()
    middle = survey.inside(by_sliding)[-1:] or survey.sectors(by_sliding, span.at(span.last // 2))[:1]
    return [*(survey.sectors(by_sliding, end)[0] for end in span.ends), *middle]


def _is_outweighed(span: Span, situation: Situation) -> bool:
    """Whether another sector's 50-year storm brings far greater loads of every kind at the same level."""
    if situation.sector is None:
        return False
    own, rivals = vars(situation.site.storm_loads).values(), span.at(situation.position).across
    return any(
        all(a <= _FAR_LESS * b for a, b in zip(own, vars(rival.site.storm_loads).values(), strict=True))
        for rival in rivals
    )


def _by_sampling(
    name: str, problem_at: Callable[[Site], Problem], *, is_target: bool, takes_surge: bool, by_sector: bool = True
) -> Measure:
    """−β, from one sample for every situation, which lies about the design points of the `_anchors`.

    A problem that `takes_surge` has other variables at the high water than lower in the tide, and so no rank there.
    """
    samples, resolution = _OF_A_TARGET if is_target else _REPORTED
    problems: dict[Site, Problem] = {}

    def has_rank(situation: Situation) -> bool:
        return not (takes_surge and situation.site.storm_level and situation.site.tidal_range is not None)

    def problems_in(situations: Sequence[Situation], span: Span) -> list[Problem]:
        sites = [(each if by_sector else span.at(each.position)).site for each in situations]
        problems.update({site: problem_at(site) for site in sites if site not in problems})
        return [problems[site] for site in sites]

    def severity(survey: Survey, situations: Sequence[Situation]) -> list[float]:
        span, caisson = survey.span, survey.caisson
        betas = {each: math.inf for each in situations if by_sector and _is_outweighed(span, each)}
        ranked = [each for each in situations if has_rank(each) and each not in betas]
        anchors = [each if has_rank(each) else span.at(1).from_direction(each.direction) for each in _anchors(survey)]
        family, count = (problems_in(ranked, span), problems_in(anchors, span)), int(samples * max(caisson.effort, 1))
        betas |= dict(
            zip(ranked, caisson.evaluator.compared(*family, caisson.design, count, "situations"), strict=True)
        )
        return [-betas.get(situation, math.nan) for situation in situations]

    return Measure(name, severity, resolution, by_sector)


def beta_measure(modes: Sequence[str], period: Period, *, is_target: bool = True) -> Measure:
    """For the β of these modes together. That of a year or a life counts every sector at once."""
    return _by_sampling(
        f"{period.words} of {', '.join(modes)}",
        lambda site: period_problem(site, modes, period),
        is_target=is_target,
        takes_surge=True,
        by_sector=period.name == "design_storm",
    )


def direct_measure(distance: float, *, is_target: bool = True) -> Measure:
    """For the simulated chance of sliding so far."""
    return _by_sampling(
        direct_name(distance), lambda site: direct_problem(site, distance), is_target=is_target, takes_surge=False
    )
