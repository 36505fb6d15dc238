"""The measures that find the worst situation of what is estimated by sampling: β, and direct first passage."""

from collections.abc import Callable, Sequence

from optimizer.evaluator import Problem
from studies.answers.periods import Period
from studies.seas.site import Site
from studies.seas.situations import Resolution, Situation
from studies.structures.caisson.direct import direct_name, direct_problem
from studies.structures.caisson.reliability import period_problem
from studies.structures.caisson.statics import SLIDING_FACTOR
from studies.structures.caisson.survey import Measure, Survey

# The samples and the resolution, in β: where a target limits the estimate, and where it is only reported.
_OF_A_TARGET = 4096, Resolution(tolerance=0.004, finest=0.03)
_REPORTED = 1024, Resolution(tolerance=0.025, finest=0.1, density=0.75)


def _by_sampling(name: str, problem_at: Callable[[Site], Problem], *, is_target: bool) -> Measure:
    """−β, from one sample for every situation.

    That sample lies about the design points at the two ends, and at the level between them that is worst for the
    sliding safety factor, or else halfway.
    """
    samples, resolution = _OF_A_TARGET if is_target else _REPORTED
    problems: dict[Site, Problem] = {}

    def problems_in(situations: Sequence[Situation]) -> list[Problem]:
        problems.update({each.site: problem_at(each.site) for each in situations if each.site not in problems})
        return [problems[each.site] for each in situations]

    def severity(survey: Survey, situations: Sequence[Situation]) -> list[float]:
        span, caisson = survey.span, survey.caisson
        middle = survey.inside(SLIDING_FACTOR.measure())[-1:] or [span.at(span.last // 2)]
        members, anchors = problems_in(situations), problems_in([*span.ends, *middle])
        count = int(samples * max(caisson.effort, 1.0))
        return [-beta for beta in caisson.evaluator.compared(members, anchors, caisson.design, count, "situations")]

    return Measure(name, severity, resolution)


def beta_measure(modes: Sequence[str], period: Period, *, is_target: bool = True) -> Measure:
    """For the β of these modes together."""
    name = f"{period.words} of {', '.join(modes)}"
    return _by_sampling(name, lambda site: period_problem(site, modes, period), is_target=is_target)


def direct_measure(distance: float, *, is_target: bool = True) -> Measure:
    """For the simulated chance of sliding so far."""
    return _by_sampling(direct_name(distance), lambda site: direct_problem(site, distance), is_target=is_target)
