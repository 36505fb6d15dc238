"""What the rows of every kind share, and the document that holds them.

A row's keys come in the reverse order of its bases: list the closing ones, such as `ResultRow`, first.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Literal, Self, get_args

from pydantic import Field, PrivateAttr, model_validator

from studies.answers.checks import Check, Verdict, WaterLevel
from studies.parts import Part
from studies.text.language import N_
from studies.text.remarks import Remark, gravest_first, texts
from studies.text.remarks.merging import Merged, merge

UNANSWERED = ("infeasible", "failed", "declined")
MOST_SHOWN = 500  # rows, in a table of the terminal, the report or the page

_STORED_STOPS = ("infeasible", "the case failed", "THIS SECTION")


class ResultRow(Part):
    """One case's answer, with its checks and what must be said of it."""

    governing_water_level: WaterLevel | None = Field(
        None, description="where a low water is given: the place in the tide of the tightest target"
    )
    governing_level_m: float | None = Field(None, description="the water level there")
    governing_direction_deg: float | None = Field(
        None, description="with sectors: that of the tightest target; for β, the one with the largest share of Pf"
    )
    verdict: Verdict | None = Field(None, description="ng if any check fails; null where there is nothing to check")
    stopped: bool = Field(False, description="there if a remark is a stop, which voids the row whatever its verdict")
    checks: Sequence[Check] = []
    remarks: list[Remark] = Field([], description="gravest first")
    warnings: list[str] = Field([], description="the sentences of the stops and cautions")
    assumptions: list[str] = Field([], description="the sentences of the notes")

    @model_validator(mode="before")
    @classmethod
    def _from_sentences(cls, data: Any) -> Any:
        """A result of the first release has sentences only."""
        if not isinstance(data, Mapping) or "remarks" in data or "warnings" not in data:
            return data
        levels = [(text, "stop" if str(text).startswith(_STORED_STOPS) else "caution") for text in data["warnings"]]
        levels += [(text, "note") for text in data.get("assumptions", ())]
        return {**data, "remarks": [{"code": "stored", "level": level, "text": text} for text, level in levels]}

    def closed(self, more: Iterable[Remark] = ()) -> Self:
        """The finished row: these remarks and its own, in order, and their sentences."""
        found = gravest_first([*self.remarks, *more])
        sentences = {"warnings": texts(found, "stop", "caution"), "assumptions": texts(found, "note")}
        stopped = {"stopped": True} if any(each.level == "stop" for each in found) else {}
        closing = {"verdict": self.verdict, **stopped, "checks": self.checks, "remarks": found, **sentences}
        return self.model_copy(update=closing)

    @property
    def is_answer(self) -> bool:
        """False if the case was infeasible, failed or was declined."""
        return getattr(self, "status", None) not in UNANSWERED

    @property
    def is_stopped(self) -> bool:
        """Whether a stop voids it, whatever its checks say."""
        return any(found.level == "stop" for found in self.remarks)

    @property
    def has_checks(self) -> bool:
        return bool(self.checks)

    def identity(self) -> list[str]:
        """The words that tell this row from the others of its result."""
        return [sea] if (sea := getattr(self, "sea", None)) else []

    def measures(self) -> dict[str, float | None]:
        """What a sweep plots, by its axis's title: the first that any row has."""
        numbers = {name: value for name, value in self if isinstance(value, float)}
        return {type(self).model_fields[name].title or name: value for name, value in numbers.items()}


class Entry(Part):
    """One value of a sea area's design basis."""

    sea: str
    input: str = Field(description="its dotted key")
    quantity: str
    value: float | str
    unit: str
    origin: Literal["given", "default", "derived", "chosen"] = Field(
        description="a value equal to its default is a default; a command or the page may have chosen one"
    )
    sources: list[str] = Field(description="the dotted keys that it was derived from")
    used: bool = Field(description="whether this study depends on it")
    _words: str = PrivateAttr("")

    def in_words(self, value: float | str) -> Self:
        """This entry, remembering a value that is no number as a message. No result stores that."""
        if isinstance(value, str):
            self._words = value
        return self

    @property
    def words(self) -> str:
        """The value as a message, if `in_words` gave one; or else as it is stored."""
        return self._words or str(self.value)


class Work(Part):
    """What a row cost. Only these differ between a cold and a warm cache."""

    limit_state_calls: int = 0
    cache_hits: int = 0


class InSea(Part):
    sea: str = Field(title="Sea")


class Tables(Part):
    """The tables beside the rows."""

    basis: list[Entry] = []


class Document(Part):
    """results.json. A kind narrows `kind`, `study` and `results`, and says how it is headed and explained."""

    heading: ClassVar[str] = N_("Results")
    methods: ClassVar[tuple[str, ...]] = ()

    format: Literal[1]
    kind: str
    seed: int | None
    versions: dict[str, str]
    study: Any = Field(description="the resolved input")
    results: Sequence[ResultRow]
    tables: Tables
    details: Sequence[Any] = Field(description="a record for each row, for its figures")
    files: dict[str, str] = Field(description="texts, by file name")

    def checked_rows(self) -> Sequence[ResultRow]:
        """The rows whose checks make the result's verdict."""
        return self.results

    @property
    def has_wholes(self) -> bool:
        """Whether its sea areas are the reaches of one breakwater, which its tables add up."""
        return bool(getattr(self.tables, "wholes", None))

    def merged_remarks(self) -> list[Merged]:
        """The remarks of all the rows, as one list."""
        return merge(row.remarks for row in self.results)

    @classmethod
    def row_type(cls) -> type[ResultRow]:
        """The model of its rows."""
        model: type[ResultRow] = get_args(cls.model_fields["results"].annotation)[0]
        return model
