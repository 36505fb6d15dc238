"""A breakwater of several reaches. Each is a sea area with a length, and has one section all along it.

A reach's quantities are those of one metre of its section, times its length. A total is the sum over every reach, and
is null if any reach lacks the item.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from pydantic import Field

from studies.answers.checks import Check, Verdict
from studies.answers.periods import BetaPeriod
from studies.answers.rows import InSea, Tables
from studies.inputs.schema import refusal
from studies.parts import Part
from studies.running.study import Outcome, SeaStudy
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.situations import END_OF_LIFE
from studies.structures.caisson.envelope import governing_level
from studies.structures.caisson.particulars import Built, WholeSection
from studies.text.language import N_
from studies.text.remarks import remark

SectionRow: TypeAlias = Any  # of kind optimize or assess
RowsIn: TypeAlias = Literal["results", "common_sections"]
Unsized: TypeAlias = Literal["dissipating_blocks", "armour_stone", "foot_blocks"]

_NOT_OF_THE_BODY = ("tow", "build", "crest_height", "overtopping", "berm_armour")  # checks that set no width
WORKS = {"mound_m3": "rubble_mound", "armour_m3": "armour_stone", "foot_blocks_m3": "foot_blocks"}
_ROUNDING = 1e-9


class Amounts(Part):
    """For a length of breakwater. An item is null where it is not known."""

    weight_n: float | None = Field(None, description="of the caissons in air, with their cap and their contents")
    caissons: int | None = Field(None, description="with [caisson]; a part of one counts as one")
    concrete_m3: float | None = Field(None, description="with [caisson]: slab, walls and toes")
    cap_m3: float | None = None
    fill_m3: float | None = None
    mound_m3: float | None = Field(None, description="with a price of stone, as the armour and the foot blocks")
    armour_m3: float | None = None
    foot_blocks_m3: float | None = None
    caisson_cost: float | None = Field(None, description="with the cap and the fill")
    works_cost: float | None = Field(None, description="of the mound, and of whatever armour and blocks are sized")
    cost: float | None = Field(None, description="of all that is priced; see unsized")


ITEMS = tuple(Amounts.model_fields)


class ReachSection(InSea):
    """A reach's section, and the check that is nearest to its limit, or furthest beyond it."""

    whole: int = Field(description="the number of the whole that it is a part of")
    rows_in: RowsIn = Field(description="the table that has the section's row, with its checks and remarks")
    row_number: int = Field(description="its number there, from 1")
    length_m: float
    feasible: bool = Field(description="if not, the section is only the closest, and has no quantities")
    verdict: Verdict | None
    stopped: bool
    width_m: float
    density_kg_m3: float
    beta: float | None = Field(description="of this section, not of the reach's length")
    beta_se: float | None
    governing_check: str | None = Field(description="the name of one of the row's checks")
    governing_mode: str | None = Field(description="where that is a β: the mode with the largest share of Pf")
    governing_level_m: float | None
    governing_direction_deg: float | None
    unsized: list[Unsized] = Field(description="what it needs beside the mound, and its cost leaves out")


class Reach(Amounts, ReachSection):
    """One reach of one whole."""


class Scheme(Part):
    """What tells one whole from the others of its study."""

    whole: int = Field(description="its number, from 1")
    beta_target: float | None = None
    beta_period: BetaPeriod
    economic: bool = Field(False, description="whether each reach is held to its own economic β")
    common_width_m: float | None = Field(None, description="if one width is used throughout")
    compared_with: int | None = Field(None, description="the whole whose reaches have their own widths")


class Standing(Part):
    """How the reaches stand together."""

    length_m: float
    verdict: Verdict | None = Field(description="ng if that of any reach is")
    stopped: bool = Field(description="whether a stop voids any reach")
    unsized: list[Unsized] = Field(description="what the cost leaves out, in any reach")


class Whole(Amounts, Standing, Scheme):
    """The totals of every reach. It has no β: each of those is a section's."""

    added: Amounts | None = Field(None, description="over the whole that it is compared with; negative if less")


class ReachTables(Tables):
    """Where the sea areas have lengths."""

    wholes: list[Whole] = []
    reaches: list[Reach] = []


def has_reaches(seas: Sequence[Sea]) -> bool:
    """Whether the sea areas have lengths. Raises InputError if only some have."""
    lacking = [place for place, sea in enumerate(seas) if sea.length is None]
    if 0 < len(lacking) < len(seas):
        problem = N_(
            "{name!r} has no length, though other sea areas have; give one to each reach of the breakwater, or to none",
            name=seas[lacking[0]].name,
        )
        raise refusal([(f"seas[{lacking[0]}].length", problem)])
    return not lacking


def governing_check(checks: Sequence[Check]) -> Check | None:
    """The worst that fails; or else the tightest target that the caisson's width and density answer for."""
    failing = [check for check in checks if not check.ok]
    of_the_body = [check for check in checks if not check.name.startswith(_NOT_OF_THE_BODY)]
    targets = [check for check in of_the_body if check.required]
    return max(failing or targets or of_the_body, key=lambda check: check.ratio, default=None)


def _volumes_of_the_build(built: Built) -> dict[str, float]:
    volumes = {name: quantity.volume_m3_m for name, quantity in built.quantities.items()}
    concrete = volumes["slab"] + volumes["walls"] + volumes.get("toes", 0.0)
    return {"concrete_m3": concrete, "cap_m3": volumes["cap"], "fill_m3": volumes["fill"]}


def _amounts_of_the_works(section: WholeSection) -> dict[str, float]:
    volumes = {item: section.parts[part].volume_m3_m for item, part in WORKS.items() if part in section.parts}
    works_cost = sum(part.cost_per_m for part in section.parts.values())
    return volumes | {"caisson_cost": section.caisson_cost_per_m, "works_cost": works_cost}


def for_one_metre(row: SectionRow) -> dict[str, float]:
    """The items that a row gives, by their names in `Amounts`."""
    found = {"weight_n": row.weight_n_m}
    if row.build:
        found |= _volumes_of_the_build(row.build)
    if row.cost_per_m is not None:
        found |= {"caisson_cost": row.cost_per_m, "cost": row.cost_per_m}
    if row.whole_section:
        found |= _amounts_of_the_works(row.whole_section)
    return found


def _amounts(row: SectionRow, length: float) -> dict[str, float | None]:
    found: dict[str, float | None] = dict.fromkeys(ITEMS)
    if row.is_answer:
        found |= {item: amount * length for item, amount in for_one_metre(row).items()}
        found["caissons"] = math.ceil(length / row.build.length_m - _ROUNDING) if row.build else None
    return found


def _unsized(row: SectionRow, site: Site) -> list[str]:
    """Of the whole section. Without a price of stone, the caisson alone is counted."""
    if row.whole_section is None:
        return []
    lacking = [part for part in WORKS.values() if part not in row.whole_section.parts]
    return ["dissipating_blocks", *lacking] if site.wall.covered else lacking


@dataclass(frozen=True)
class Placed:
    """A section's row in its sea area. `index` is its place in the table `rows_in`, from 0."""

    sea: Sea
    row: SectionRow
    index: int
    rows_in: RowsIn = "results"

    @property
    def length(self) -> float:
        """The reach's."""
        assert self.sea.length is not None
        return self.sea.length

    def reach(self, whole: int) -> Reach:
        """As a part of the whole that has this number."""
        row, check = self.row, governing_check(self.row.checks)
        where = governing_level([check], sectors=row.by_sector) if check else {}
        return Reach(
            sea=row.sea,
            whole=whole,
            rows_in=self.rows_in,
            row_number=self.index + 1,
            length_m=self.length,
            feasible=row.is_answer,
            verdict=row.verdict,
            stopped=row.is_stopped,
            width_m=row.width_m,
            density_kg_m3=row.density_kg_m3,
            beta=row.beta,
            beta_se=row.beta_se,
            governing_check=check.name if check else None,
            governing_mode=_likeliest_mode(row, check) if check and check.plain_name == "beta" else None,
            governing_level_m=where.get("governing_level_m"),
            governing_direction_deg=where.get("governing_direction_deg"),
            unsized=_unsized(row, self.sea.site),
            **_amounts(row, self.length),
        )


def _likeliest_mode(row: SectionRow, check: Check) -> str | None:
    """Of a check of β. A search names none on a rounded width, where the modes' own β tell it for today's sea."""
    is_today = check.year is None and END_OF_LIFE not in check.name
    betas = {mode: beta for mode, beta in row.beta_by_mode.items() if is_today and beta is not None}
    return row.governing_mode or min(betas, key=betas.__getitem__, default=None)


def _total(reaches: Sequence[Reach], item: str) -> float | None:
    amounts = [getattr(reach, item) for reach in reaches]
    return None if None in amounts else sum(amounts)


def _added(totals: dict[str, float | None], before: Whole) -> Amounts:
    pairs = {item: (totals[item], getattr(before, item)) for item in ITEMS}
    return Amounts(**{item: None if now is None or then is None else now - then for item, (now, then) in pairs.items()})


def _verdict(reaches: Sequence[Reach]) -> Verdict | None:
    verdicts = {reach.verdict for reach in reaches}
    return "ng" if "ng" in verdicts else "ok" if verdicts == {"ok"} else None


def add_whole(outcome: Outcome, sections: Sequence[Placed], compared: Whole | None = None, **scheme: Any) -> Whole:
    """Add to the outcome's tables the whole of these sections, one for each reach. `scheme` tells which it is."""
    wholes = outcome.tables.setdefault("wholes", [])
    number = len(wholes) + 1
    reaches = [section.reach(number) for section in sections]
    totals = {item: _total(reaches, item) for item in ITEMS}
    scheme = {"beta_target": None, "economic": False, "common_width_m": None} | scheme
    whole = Whole(
        whole=number,
        beta_period=sections[0].row.beta_period,
        compared_with=compared.whole if compared else None,
        **scheme,
        length_m=sum(reach.length_m for reach in reaches),
        verdict=_verdict(reaches),
        stopped=any(reach.stopped for reach in reaches),
        unsized=[*dict.fromkeys(part for reach in reaches for part in reach.unsized)],
        **totals,
        added=_added(totals, compared) if compared else None,
    )
    wholes.append(whole)
    outcome.tables.setdefault("reaches", []).extend(reaches)
    return whole


def placed(study: SeaStudy, rows: Sequence[SectionRow], rows_in: RowsIn = "results") -> list[Placed]:
    """Rows in their sea areas, with every remark that they end with, for a stop on a sea area voids a whole too."""
    note, seas = remark("beta_of_a_section"), {sea.name: sea for sea in study.seas}
    noted = [row if row.beta is None else row.closed([note]) for row in rows]
    finished = study.finish(Outcome(noted, {"reaches": []})).rows
    return [Placed(seas[row.sea], row, index, rows_in) for index, row in enumerate(finished)]


def as_reaches(study: SeaStudy, outcome: Outcome) -> list[Placed]:
    """The outcome's rows, which are replaced by the `placed` ones; nothing unless the sea areas have lengths."""
    if not has_reaches(study.seas):
        return []
    sections = placed(study, outcome.rows)
    outcome.rows = [section.row for section in sections]
    return sections


def added_up_again(
    tables: ReachTables, seas: Sequence[Sea], rows: Mapping[RowsIn, Sequence[SectionRow]]
) -> dict[str, list[Any]]:
    """The tables `wholes` and `reaches`, with other rows in the places of those that they were made from."""
    outcome, by_name = Outcome([]), {sea.name: sea for sea in seas}
    made: dict[int | None, Whole] = {}
    for whole in tables.wholes:
        sections = []
        for reach in (reach for reach in tables.reaches if reach.whole == whole.whole):
            index = reach.row_number - 1
            sections.append(Placed(by_name[reach.sea], rows[reach.rows_in][index], index, reach.rows_in))
        scheme = whole.model_dump(include={"beta_target", "economic", "common_width_m"})
        made[whole.whole] = add_whole(outcome, sections, made.get(whole.compared_with), **scheme)
    return outcome.tables
