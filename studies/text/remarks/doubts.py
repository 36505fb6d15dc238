"""Cautions on an estimate that its own estimator does not stand by."""

from collections.abc import Iterable

from optimizer.estimate import Estimate
from studies.text.remarks import Phrase, Remark, phrase, remark


def doubts_on(quantity: str | Phrase, reasons: Iterable[str], when: Phrase | None = None) -> list[Remark]:
    """`when` are the words for a situation other than today's design water level."""
    place = when or phrase("today")
    labels = map(str.__str__, reasons)  # as a cache gives them, so that a warm run is the same
    return [remark("estimate_in_doubt", quantity=quantity, when=place, reason=reason) for reason in labels]


def doubts_on_reported(quantity: str | Phrase, estimate: Estimate, when: Phrase | None = None) -> list[Remark]:
    """For an estimate that is shown as a limit where it is only that, and then needs no caution."""
    return doubts_on(quantity, () if estimate.bound else estimate.warnings, when)
