"""The tables that open a sheet: each check at its worst, and every check in every situation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from markupsafe import Markup, escape

from caissonopt.formatting import NOTHING, direction, fixed
from caissonopt.views.verdict import shown_limit, value_of
from studies.answers.checks import LARGEST_RATIO, Check
from studies.calculation.document import Calculation, Table
from studies.calculation.figures import printed, printed_size, printed_unit
from studies.calculation.situations import has_a_situation, level_of, place_words
from studies.seas.situations import Situation
from studies.text.labels import capitalized
from studies.text.language import N_, NC_, _, translated
from studies.text.units import DISCHARGE, PROBABILITY

SIGNS = {"at_least": "≥", "at_most": "≤"}

_MODES = {
    "sliding": N_("Sliding"),
    "overturning": N_("Overturning"),
    "bearing": N_("Heel's pressure"),
    "mound": N_("Bearing by Bishop"),
    "circular_slip": N_("Circular slip"),
    "plane_slip": N_("Plane slip"),
}
# Each state's checks, by their modes.
_STATES = {
    N_("Wave's crest"): {mode: f"safety_factor:{mode}" for mode in _MODES} | {"bearing": "bearing_pressure"},
    N_("Wave's crest, by the project's factors"): {mode: f"code:{mode}" for mode in _MODES},
    N_("Wave's trough"): {mode: f"safety_factor:trough_{mode}" for mode in _MODES},
    NC_("a state", "Earthquake"): {mode: f"earthquake:{mode}" for mode in _MODES},
    NC_("a state", "At rest"): {mode: f"safety_factor:{mode}_at_rest" for mode in _MODES},
}
_OF_STABILITY = {name for names in _STATES.values() for name in names.values()}
_MOST_COLUMNS = 4


def basis_of(check: Check) -> str:
    """The clause that sets its limit; or else who does."""
    if check.clause:
        return check.clause
    if check.name.startswith("code:"):
        return _("project's factors")
    if check.name.startswith("build"):
        return _("the cells' capacity")
    if check.name.startswith(("safety_factor", "tow:gm")):
        return _("customary")
    is_a_target = check.unit == PROBABILITY or check.name.startswith("beta")
    return _("design target") if is_a_target else _("design condition")


def value_words(check: Check) -> str:
    """In the sheet's units, with any error."""
    if check.value is None or check.unit not in ("kg/m³", DISCHARGE):
        return value_of(check)
    return f"{printed(check.to_figures(5), check.unit)} {printed_unit(check.unit)}"


def limit_words(check: Check) -> str:
    """As ≥ 1.2."""
    if check.unit == PROBABILITY:
        return f"{SIGNS[check.sense]} {100 * check.limit:g} %"
    limit = check.limit / printed_size(check.unit)
    limit = limit if check.unit == "kg/m³" else shown_limit(check, limit)
    return f"{SIGNS[check.sense]} {limit:,.5g} {_(printed_unit(check.unit))}".strip()


def check_table(calculation: Calculation, sections: Mapping[str, str]) -> Table:
    """Each check at its worst. `sections` are where they are worked out, by their names."""
    checks, has_several = calculation.worst_checks, len(calculation.surveyed) > 1

    def place(check: Check) -> str:
        return translated(place_words(calculation.places[check.name])) if has_a_situation(check) else NOTHING

    columns: dict[str, Callable[[Check], str]] = {
        N_("Check"): lambda check: capitalized(translated(calculation.plain_words(check))),
        **({N_("Worst situation"): place} if has_several else {}),
        N_("Value"): value_words,
        N_("Limit"): limit_words,
        N_("Ratio"): lambda check: f"> {LARGEST_RATIO:g}" if check.ratio == LARGEST_RATIO else fixed(check.ratio, 3),
        N_("Result"): lambda check: Markup("<b>{}</b>").format(
            ("OK" if check.ok else "NG") + "\u00a0~" * check.marginal
        ),
        N_("Clause or basis"): basis_of,
        "§": lambda check: sections.get(check.name, NOTHING),
    }
    note = _("The ratio is demand over capacity, and passes at 1 or less. § is the section that works the check out.")
    note += _(" ~ is within two standard errors of its limit.") * any(check.marginal for check in checks)
    rows = [[cell(check) for cell in columns.values()] for check in checks]
    failing = [place for place, check in enumerate(checks) if not check.ok]
    return Table(_("Each check at its worst"), [*map(translated, columns)], rows, note, flagged=failing)


class SituationTables:
    """For a calculation that has surveyed its situations."""

    def __init__(self, calculation: Calculation) -> None:
        self.surveyed = {at: {check.name: check for check in checks} for at, checks in calculation.surveyed.items()}
        self.raises_the_wave = any(each.name.startswith("height_factor") for each in calculation.inputs)
        self.has_sectors = any(at.direction is not None for at in self.surveyed)

    def _made(self, name: str) -> list[Check]:
        return [own[name] for own in self.surveyed.values() if name in own]

    @property
    def _place_headers(self) -> list[str]:
        return [_("Water level"), *([_("Waves from")] if self.has_sectors else ())]

    def _place(self, at: Situation) -> list[str]:
        return [translated(level_of(at)), *([direction(at.direction)] if self.has_sectors else ())]

    def _shared_limit(self, name: str) -> str:
        """Empty if it differs from one situation to another."""
        limits = {limit_words(check) for check in self._made(name)}
        return limits.pop() if len(limits) == 1 else ""

    def _cell(self, at: Situation, name: str) -> str:
        if (check := self.surveyed[at].get(name)) is None:
            return NOTHING
        text = " ".join(filter(None, (value_words(check), "" if self._shared_limit(name) else limit_words(check))))
        is_worst = check is max(self._made(name), key=lambda each: each.ratio)
        return Markup("<b>{}</b>" if is_worst else "{}").format(text + " NG" * (not check.ok))

    def _rows(self, names: Sequence[str]) -> Iterator[list[str]]:
        """One for each situation that has any of these checks, and then one of their limits."""
        for at in (at for at, own in self.surveyed.items() if own.keys() & set(names)):
            yield [*self._place(at), *(self._cell(at, name) for name in names)]
        limits = (Markup("<i>{}</i>").format(self._shared_limit(name) or NOTHING) for name in names)
        yield [Markup("<i>{}</i>").format(_("Limit")), *[""] * self.has_sectors, *limits]

    @staticmethod
    def _table(title: str, headers: Sequence[str], rows: Sequence[Sequence[str]], note: str) -> Table:
        failing = [
            place for place, row in enumerate(rows) if any(escape(cell).striptags().endswith(" NG") for cell in row)
        ]
        return Table(title, headers, rows, note, flagged=failing)

    def waves(self) -> Iterator[Table]:
        """The design wave in each, and its force."""
        rows = []
        for at in (at for at in self.surveyed if at in at.across and at.site.has_storm):
            storm, force = at.site.design_storm, float(at.site.design_loads.horizontal)
            lengths = (fixed(float(each), 2) for each in (at.site.geometry.depth, storm.hs, storm.hmax, storm.ts))
            rows.append([*self._place(at), *lengths, fixed(abs(float(storm.angle)), 1), fixed(force, 1, 1e3)])
        headers = [*self._place_headers, "h, m", "Hs, m", "Hmax, m", "Ts, s", "θ, °", _("Horizontal force, kN/m")]
        note = _("The depth and the heights are at the toe, and θ is from the wall's normal, after any turn.")
        yield from [Table(_("The design wave in each situation"), headers, rows, note)] if rows else ()

    def stability(self) -> Iterator[Table]:
        """Under the crest and the trough of the wave, in an earthquake and at rest."""
        modes = [mode for mode in _MODES if any(self._made(names[mode]) for names in _STATES.values())]
        rows = [
            [translated(state), *row]
            for state, names in _STATES.items()
            if any(map(self._made, names.values()))
            for row in self._rows([names[mode] for mode in modes])
        ]
        headers = [NC_("of the loads", "State"), *self._place_headers, *(_MODES[mode] for mode in modes)]
        note = _("All but the pressure are safety factors. The worst of each is in bold.")
        note += _(" The project's factors include one on Hs.") * self.raises_the_wave
        yield from (
            [self._table(_("Stability in each situation"), [*map(translated, headers)], rows, note)] if rows else ()
        )

    def others(self) -> Iterator[Table]:
        """Reliability, the crest and the berm."""
        words = {check.name: check.quantity for own in self.surveyed.values() for check in own.values()}
        names = sorted(words.keys() - _OF_STABILITY, key=[*words].index)
        note = _("The worst of each is in bold. What is simulated is given only where it may be at its worst.")
        note += _(" A row with no direction counts the waves of every sector.") * self.has_sectors
        for start in range(0, len(names), _MOST_COLUMNS):
            own = names[start : start + _MOST_COLUMNS]
            headers = [*self._place_headers, *(capitalized(translated(words[name])) for name in own)]
            table = self._table(_("The other checks in each situation"), headers, [*self._rows(own)], note)
            yield replace(table, widths=(26, *[14] * self.has_sectors, *[60 // len(own)] * len(own)))
