"""The typed document of a sweep whose rows are on disk: enough of every row to present them all, in little memory."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import PrivateAttr

from studies.answers.checks import Verdict
from studies.answers.rows import MOST_SHOWN, ResultRow
from studies.inputs.schema import validate
from studies.kinds.sweep import SweepResult, SweepRow, Swept
from studies.seas.resolve import Catalogue
from studies.text.language import N_
from studies.text.remarks import Remark
from studies.text.remarks.merging import Merged, merge


@dataclass(frozen=True, slots=True)
class Glance:
    """Stands in for a row that no table shows, in the verdict's counts, the remarks' cases and the plots."""

    sea: str | None
    verdict: Verdict | None
    is_answer: bool
    has_checks: bool
    words: list[str]
    measured: dict[str, float | None]
    checks: tuple[()] = ()

    @classmethod
    def at(cls, row: ResultRow, measured: dict[str, float | None]) -> "Glance":
        return cls(getattr(row, "sea", None), row.verdict, row.is_answer, row.has_checks, row.identity(), measured)

    def identity(self) -> list[str]:
        return self.words

    def measures(self) -> dict[str, float | None]:
        return self.measured


def _first_measure(row: ResultRow) -> dict[str, float | None]:
    """With those before it that the row lacks, for another row's would be plotted instead."""
    found: dict[str, float | None] = {}
    for title, value in row.measures().items():
        found[title] = value
        if value is not None:
            break
    return found


class LongSweepResult(SweepResult):
    """The first rows of each verdict are whole. Every other is a `Glance`."""

    _merged: list[Merged] = PrivateAttr([])
    _checked: list[Any] = PrivateAttr([])

    def merged_remarks(self) -> list[Merged]:
        return self._merged

    def checked_rows(self) -> list[SweepRow]:
        return self._checked


def surveyed(result: Mapping[str, Any], wanted: int | None = None) -> LongSweepResult:
    """In one pass through the rows. That at the index `wanted` is whole too."""
    document = validate(LongSweepResult, {**result, "results": []}, N_("the result"), Catalogue(folder=None))
    rows: list[Any] = []
    swept: list[Swept] = []
    checked: list[Any] = []

    def remarks_of_each() -> Iterator[list[Remark]]:
        seen: Counter[tuple[Verdict | None, bool]] = Counter()
        for index, (row, found) in enumerate(document.taken_apart(map(SweepRow.model_validate, result["results"]))):
            seen[sort := (row.verdict, row.has_checks)] += 1
            is_whole = seen[sort] <= MOST_SHOWN or index == wanted
            rows.append(row if is_whole else Glance.at(row, {}))
            checked.append(row.typed_as(found.row) if is_whole else rows[-1])
            swept.append(found if is_whole else replace(found, row=Glance.at(found.row, _first_measure(found.row))))
            yield row.remarks

    merged = merge(remarks_of_each())
    whole = document.model_copy(update={"results": rows, "swept": swept})
    whole._merged, whole._checked = merged, checked
    return whole
