"""What a calculation is made of, and the pen that writes one. Its words are translated as it is laid out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from studies.answers.checks import LARGEST_RATIO, Check, Sense
from studies.calculation.expressions import Expr, Quantity, Term, choose, least, wrapped
from studies.seas.basis import Entry, origin_in_words
from studies.seas.situations import Situation
from studies.text.language import N_, translated

_AGREEMENT = 1e-4  # relative, between a line and the row
_REFERENCES = {
    "Goda": N_(
        "Y. Goda, Random Seas and Design of Maritime Structures: the heights, the pressures and the transmission, "
        "with Takahashi's impulsive coefficient and Kweon and Goda's shoaling."
    ),
    "Cho": N_("Y. J. Cho (2024), J. Korean Soc. Coastal Ocean Eng. 36(2), 50-60: the three limit states."),
    "Bishop": N_("A. W. Bishop (1955), Géotechnique 5(1), 7-17: the slip circle."),
    "EurOtop": N_("EurOtop (2018), Manual on wave overtopping of sea defences, chapter 7."),
    "Tanimoto": N_("Tanimoto's formula for the berm's stone, as extended to oblique waves by Takahashi."),
    "Westergaard": N_("H. M. Westergaard (1933), Transactions of the ASCE 98(2), 418-433: the water in an earthquake."),
    N_("Kim and Suh"): N_(
        "S.-W. Kim and K.-D. Suh (2013), J. Korean Soc. Coastal Ocean Eng.: first passage of sliding."
    ),
    "KDS 64": N_("KDS 64, the Korean design standard for ports and fishing harbours (2023 and 2024)."),
    "Hudson": N_("Hudson's formula, with the stability coefficient of Tetrapods."),
    "van der Meer": N_("Van der Meer's formula for Tetrapods on a 1:1.5 slope."),
    N_("Kweon and Kim"): N_("H. M. Kweon and G. O. Kim (2009): the crest by expected overtopping probability."),
}


@dataclass(frozen=True)
class Text:
    text: str
    is_heading: bool = False


@dataclass(frozen=True)
class Heading(Text):
    is_heading: bool = True


@dataclass(frozen=True)
class Table:
    """Of text. Its last `totals` rows are sums."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    totals: int = 0

    def translated(self) -> "Table":
        """No cell is a user's text. One that is markup stays so."""
        rows = [[cell if hasattr(cell, "__html__") else translated(cell) for cell in row] for row in self.rows]
        return Table(translated(self.title), [*map(translated, self.headers)], rows, translated(self.note), self.totals)


@dataclass(frozen=True)
class Slot:
    """The place of a drawing, or of a table that the report has too."""

    name: str


@dataclass(frozen=True)
class Comparison:
    """One of the row's checks, worked out."""

    check: Check
    value: Quantity
    sense: Sense
    limit: Expr
    ratio: Quantity

    @property
    def is_live(self) -> bool:
        """Whether a workbook can recompute it."""
        return self.value.kind != "value"

    @property
    def agrees(self) -> bool:
        """Whether it comes out as the row has it."""
        return abs(self.ratio.value - self.check.ratio) <= _AGREEMENT * max(self.check.ratio, 0.01)


Block: TypeAlias = Text | Table | Slot | Quantity | Comparison


@dataclass
class Chapter:
    title: str
    blocks: list[Block] = field(default_factory=list)


@dataclass
class Calculation:
    """`cells` are the quantities that a workbook holds, each with the title of its chapter.

    `sound_input` are conditions on the inputs, without which the formulas mean nothing. Where a search found the
    worst situations, `searched` says what it showed, which no edit of an input recomputes.
    """

    subject: str
    checks: Sequence[Check]
    basis: Mapping[str, Entry]
    inputs: list[Quantity] = field(default_factory=list)
    chapters: list[Chapter] = field(default_factory=list)
    cells: list[tuple[str, Quantity]] = field(default_factory=list)
    comparisons: dict[str, Comparison] = field(default_factory=dict)
    sound_input: list[Expr] = field(default_factory=list)
    basis_shown: set[str] = field(default_factory=set)
    searched: str = ""

    @property
    def references(self) -> list[str]:
        """The full references of the sources that the lines name."""
        named = " ".join(b.source for chapter in self.chapters for b in chapter.blocks if isinstance(b, Quantity))
        return [reference for short, reference in _REFERENCES.items() if short in named]

    def given(
        self, name: str, symbol: str, words: str, value: float, unit: str = "", origin: str = "given"
    ) -> Quantity:
        """A design condition. Its `origin` may be a key of the design basis."""
        if origin in self.basis:
            self.basis_shown.add(origin)
            origin = origin_in_words(self.basis[origin])
        self.inputs.append(Quantity(name, symbol, words, float(value), unit, "input", origin))
        return self.inputs[-1]

    def input_named(self, name: str) -> Quantity | None:
        """A design condition that another chapter has added already."""
        return next((each for each in self.inputs if each.name == name), None)

    def setting(self, table: Any, key: str, name: str, symbol: str, words: str, unit: str = "") -> Quantity:
        """A design condition from a table of the study."""
        value = getattr(table, key)
        return self.given(
            name, symbol, words, value, unit, "default" if value == type(table).model_fields[key].default else "given"
        )

    def chapter(self, title: str, situation: Situation | None = None) -> "Pen":
        """A new one, which may be for one situation."""
        self.chapters.append(Chapter(title))
        return Pen(self, self.chapters[-1], situation)


@dataclass(frozen=True)
class Pen:
    """Writes in one chapter. Lines go on the sheet if it is `shown`, and in the workbook if it is `live`."""

    calculation: Calculation
    chapter: Chapter
    situation: Situation | None = None
    source: str = ""
    shown: bool = True
    live: bool = True

    def after(self, source: str) -> "Pen":
        """For the lines that have this source."""
        return replace(self, source=source)

    @property
    def aside(self) -> "Pen":
        """For the steps of an iteration, which only the workbook needs."""
        return replace(self, shown=False)

    @property
    def by_hand(self) -> "Pen":
        """For lines that rest on a search or a simulation, which only the sheet has."""
        return replace(self, live=False)

    def add(self, *blocks: Block) -> None:
        """To the sheet."""
        self.chapter.blocks += blocks if self.shown else ()

    def _written(self, quantity: Quantity) -> Quantity:
        ending = self.situation.key.replace("@", "_") if self.situation else ""
        quantity = replace(quantity, name=quantity.name + ending)
        self.add(quantity)
        self.calculation.cells += [(self.chapter.title, quantity)] if self.live else []
        return quantity

    def line(
        self,
        name: str,
        symbol: str,
        words: str,
        formula: Term,
        unit: str = "",
        proof: Callable[[Quantity], Expr] | None = None,
    ) -> Quantity:
        """A formula."""
        formula = wrapped(formula)
        return self._written(Quantity(name, symbol, words, formula.value, unit, "formula", self.source, formula, proof))

    def value(self, name: str, symbol: str, words: str, value: float, unit: str = "") -> Quantity:
        """A number that no formula here gives."""
        return self._written(Quantity(name, symbol, words, float(value), unit, "value", self.source))

    def check_named(self, *names: str) -> Check | None:
        """The row's, in this situation, by any of these names."""
        is_named = self.situation.is_place_of if self.situation else lambda check, name: check.name == name
        return next((check for check in self.calculation.checks for name in names if is_named(check, name)), None)

    def compare(self, check: Check | None, value: Quantity, limit: Expr, *, live: bool = True) -> None:
        """Work out one of the row's checks, if it has that one. It is not `live` if its value rests on a search."""
        if check is None:
            return
        if check.sense == "at_most":
            ratio: Expr = value / limit
        else:
            ratio = choose((value > 0, limit / value), otherwise=LARGEST_RATIO)
        name = "ratio_" + "".join(letter if letter.isalnum() else "_" for letter in check.plain_name)
        pen = replace(self.aside, live=self.live and live)
        words = N_("ratio of the {quantity}", quantity=N_(check.quantity))
        line = pen.line(name, "r", words, least(ratio, LARGEST_RATIO))
        comparison = Comparison(check, value if live else replace(value, kind="value"), check.sense, limit, line)
        self.calculation.comparisons[check.name] = comparison
        self.add(comparison)
