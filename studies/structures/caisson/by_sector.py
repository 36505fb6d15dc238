"""What each sector contributes to a section's chance of failure, and the two bounds on that of them all."""

from collections.abc import Sequence
from typing import Any

from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES
from studies.answers.periods import Period
from studies.seas.compass import turn_between
from studies.seas.site import Site
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.reliability import sectors_problem
from studies.structures.caisson.rows import BySector, SectorShare

_SECTOR_SAMPLES = 2048
_NEGLIGIBLE = 0.003  # of the whole Pf: a sector under this is not estimated again if its estimate is in doubt


def _alone(caisson: Caisson, site: Site, modes: Sequence[str], period: Period, whole: Estimate) -> Estimate:
    problem, samples = sectors_problem([site], modes, period), int(_SECTOR_SAMPLES * max(caisson.effort, 1))
    design = caisson.design
    found = caisson.evaluator.importance(problem, design, [design], samples, "sectors", False, rough=True)[0].system
    if found.trusted or found.pf < _NEGLIGIBLE * whole.pf:
        return found
    return caisson.beside(whole, problem, 4 * samples)


def _described(site: Site, found: Estimate | None, share: float | None) -> SectorShare:
    sharp = found if found and found.trusted and not found.bound else None
    return SectorShare(
        direction_deg=site.direction,
        angle_deg=site.of_storm("angle"),
        hs50_m=site.climate.height50,
        ts50_s=site.storm.ts,
        hs50_at_toe_m=site.storm.hs,
        beta=sharp and sharp.beta,
        beta_se=sharp and sharp.beta_se,
        share=share,
    )


def _bounds(caisson: Caisson, modes: Sequence[str], period: Period, whole: Estimate) -> dict[str, Any]:
    site, samples = caisson.site, int(CONFIRMATION_SAMPLES * caisson.effort / 8)
    problem = sectors_problem(site.sectors, modes, period, together=not site.sectors_together)
    other = caisson.beside(whole, problem, samples) if len(site.sectors) > 1 else whole
    together, independent = (whole, other) if site.sectors_together else (other, whole)
    return {
        "beta_if_together": together.beta,
        "beta_if_together_se": together.beta_se,
        "beta_if_independent": independent.beta,
        "beta_if_independent_se": independent.beta_se,
    }


def by_sector(caisson: Caisson, modes: Sequence[str], period: Period, whole: Estimate) -> BySector:
    """For a section whose β in this period is `whole`. Annual forces have no shares: they hold every direction."""
    facing = caisson.site.facing
    if facing is None:
        return BySector()
    sites = sorted(caisson.site.sectors, key=lambda site: turn_between(site.direction or 0.0, facing))
    adds_up = period.name != "design_storm"
    if adds_up and caisson.site.load_source == "forces":
        return BySector(facing_deg=facing, by_sector=[_described(site, None, None) for site in sites])
    estimates = [_alone(caisson, site, modes, period, whole) if len(sites) > 1 else whole for site in sites]
    total = sum(found.pf for found in estimates)
    shares = [found.pf / total if adds_up and total else None for found in estimates]
    bounds = _bounds(caisson, modes, period, whole) if adds_up else {}
    return BySector(facing_deg=facing, by_sector=[*map(_described, sites, estimates, shares)], **bounds)
