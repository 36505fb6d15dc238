"""Cautions on an estimate that its own estimator does not stand by."""

from collections.abc import Iterable

from optimizer.estimate import Estimate
from studies.remarks import Phrase, Remark, phrase, remark


def doubts_on(quantity: str | Phrase, reasons: Iterable[str], when: str = "today") -> list[Remark]:
    """`when` names the state of the sea, among the remarks' words."""
    return [remark("estimate_in_doubt", quantity=quantity, when=phrase(when), reason=reason) for reason in reasons]


def doubts_on_reported(quantity: str | Phrase, estimate: Estimate, when: str = "today") -> list[Remark]:
    """For an estimate that is shown as a limit where it is only that, and then needs no caution."""
    return doubts_on(quantity, () if estimate.bound else estimate.warnings, when)
