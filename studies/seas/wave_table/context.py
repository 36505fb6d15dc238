"""What titles and footnotes say of a table, where its headings are silent."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from studies.errors import InputError, shown
from studies.inputs.senses import sense_in, sense_in_prose, sense_in_title
from studies.seas.wave_table.labels import HEIGHTS, PLACES, Label, family_of, first_given

_ON_BRACKETS = re.compile(r"\( ?\)|괄호|bracket|parenthes", re.IGNORECASE)


@dataclass(frozen=True)
class Context:
    """`titles` are the table's own, the nearest first. `notes` hold for its whole sheet."""

    titles: Sequence[Label]
    notes: Sequence[Label]

    @cached_property
    def naming(self) -> Label:
        """The nearest title that names a quantity, other than what is in brackets; or else an empty one."""
        return next((each for each in self.titles if each.quantities and not _ON_BRACKETS.search(each.text)), Label())

    @cached_property
    def quantity(self) -> str:
        """Of numbers whose headings give only a direction and a return period."""
        if named := self.naming.quantities:
            return named[0] if len(named) == 1 else "height"
        if any(title.words == {"largest"} for title in self.titles):
            return "other_height"
        is_foreign = any(title.has("foreign") for title in self.titles)
        return "other" if is_foreign and not any(title.has("waves") for title in self.titles) else "height"

    @cached_property
    def pair(self) -> tuple[str, ...]:
        """What the two numbers of a cell are said to be; empty if nothing says."""
        for line in (*self.titles, *self.notes):
            if len(line.quantities) == 1 and _ON_BRACKETS.search(line.text):
                return self.quantity, line.quantities[0]
            if len(line.quantities) == 2 and "=" not in line.text:
                return line.quantities
        return ()

    @cached_property
    def _kinds(self) -> dict[str, Label]:
        """For "height" and "period", the line that says which kind, if the nearest lines name just one."""
        found: dict[str, Label] = {}
        for lines in (self.notes, self.titles):
            for vague in ("height", "period"):
                named = {kind: line for line in lines for kind in line.quantities if kind in family_of(vague)[1:]}
                exact = [(kind, line) for kind, line in named.items() if not _ON_BRACKETS.search(line.text)]
                exact = exact if vague == "height" else list(named.items())
                if len(exact) == 1:
                    found[vague] = Label(exact[0][1].text, quantities=(exact[0][0],))
                elif exact:
                    found.pop(vague, None)
        return found

    def kind_of(self, quantity: str) -> Label | None:
        """The line that says which height or period a heading means, with that as its one quantity."""
        return self._kinds.get(quantity)

    @cached_property
    def years(self) -> float | None:
        """The one return period that the titles name. The span of a record or of a service life is none."""
        named = {title.years for title in self.titles if title.has("names_years") or not title.has("record")} - {None}
        return named.pop() if len(named) == 1 else None

    @cached_property
    def direction(self) -> float | None:
        """Of a table for one direction."""
        return first_given(title.direction for title in self.titles)

    @cached_property
    def unit(self) -> str | None:
        """Of the heights."""
        lines = (*self.titles, *self.notes)
        return first_given(
            line.unit for line in lines if line.has("unit", *HEIGHTS) or not line.has("other", "foreign")
        )

    @cached_property
    def placing(self) -> Label:
        """The line that says where the heights hold; an empty one if the nearest lines name both places."""
        for lines in (self.titles, self.notes):
            if naming := [line for line in lines if line.has(*PLACES)]:
                places = {line.place for line in naming}
                return naming[0] if len(places) == 1 and None not in places else Label()
        return Label()

    def runs_towards(self, headings: Sequence[str]) -> bool:
        """Whether the directions under these headings are those to which the waves go."""
        lines = [line.text for line in (*self.titles, *self.notes)]
        on_waves = (line.text for line in (*self.titles, *self.notes) if line.has("waves", "degrees"))
        in_prose = sense_in_title(lines) or first_given(map(sense_in_prose, on_waves))
        senses = {*map(sense_in, headings), in_prose} - {None}
        if "cartesian" in senses or len(senses) > 1:
            raise InputError(
                "the directions under {column} are said to run anticlockwise, or both from and towards; give those "
                "from which the waves come, clockwise from north, and say only that",
                column=shown(" ".join(headings)),
            )
        return senses == {"to"}
