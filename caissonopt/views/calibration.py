"""A calibration's numbered tables, which are the same in the terminal, the report, the workbook and the page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

from caissonopt.formatting import NOTHING, fixed, governing_level, index, plain, rounded_up, word, years
from caissonopt.views.inputs import coast_name
from caissonopt.views.table import SEA, Columns, View, by_period, each, grouped, of_part, period_view, view
from studies.answers.periods import beta_title
from studies.calibration.economy import DEFAULT_ECONOMICS
from studies.calibration.other_checks import check_name
from studies.calibration.tables import ALL, CodeFactor, EconomicBeta, FormRow, LeftOut, PopulationRow, SeaLeftOut, Today
from studies.kinds.calibrate import CalibrateResult
from studies.text.labels import capitalized, constraint_words, input_label
from studies.text.language import N_, NC_, _, translated

FORM_WORDS = {
    "load": N_("a factor on the load"),
    "height": N_("a factor on Hs"),
    "return_period": N_("a longer return period"),
}
PROPERTY_WORDS = {
    "all": N_("all sections"),
    "coast": NC_("a group", "coast"),
    "depth": NC_("a group", "depth"),
    "wall": NC_("a group", "wall"),
    "bed_slope": NC_("a group", "bed slope"),
}

_MOST_TARGETS_BESIDE = 3


def share(value: float | None) -> str:
    """In whole per cent; one that is neither none nor all never reads so."""
    if value is None:
        return NOTHING
    return f"{100 * value:.1f} %" if 0 < min(value, 1 - value) < 0.01 else f"{100 * value:.0f} %"


def change(value: float | None) -> str:
    """With its sign."""
    return NOTHING if value is None else f"{100 * value:+.1f} %"


def group_name(by: str, group: str) -> str:
    """One value of a property of the sections."""
    if group == ALL:
        return translated(PROPERTY_WORDS["all"])
    if by == "governing":
        return constraint_words(check_name(group))
    if by == "wall":
        return group if group.startswith("λ") else word(group)
    if by == "bed_slope":
        return f"1:{1 / float(group):.3g}" if float(group) > 1e-3 else group
    return coast_name(group) if by == "coast" else f"{group} m"


def lines_by(rows: Sequence[Any], *keys: str) -> list[list[Any]]:
    """The rows of each rule, which has one for each mode."""
    return [*grouped(rows, attrgetter(*keys)).values()]


def _number(name: str, digits: int = 2) -> Callable[[Any], str]:
    return lambda row: fixed(getattr(row, name), digits)


def _first(columns: Columns[Any]) -> Columns[Any]:
    return of_part(columns, lambda lines: lines[0])


def _by_mode(header: str, modes: Sequence[str], cell: Callable[[Any], str]) -> Columns[Any]:
    headers = {N_(header, mode=N_(mode)): place for place, mode in enumerate(modes)}
    return each(headers, lambda lines, place: cell(lines[place]))


def _load(line: CodeFactor) -> str:
    return fixed(line.load, 2) + " *" * line.at_limit


def _varied_factor(line: FormRow) -> str:
    if line.form == "return_period":
        return _("{years} y", years=years(line.return_period_years)) + " *" * line.at_limit
    return fixed(line.load if line.form == "load" else line.height, 2) + " *" * line.at_limit + " †" * line.is_loose


def _out_of_reach(lines: Sequence[Any]) -> str:
    return _(" * No value brings this mode near the target, so this is only the nearest.") * any(
        line.at_limit for line in lines
    )


_TARGET: Columns[Any] = by_period(N_("Target {beta}"), lambda row: plain(row.beta_target))
_SECTIONS: Columns[Any] = {N_("Sections"): lambda row: plain(row.sections)}
_MEAN: Columns[Any] = by_period(N_("Mean {beta}"), _number("beta_mean"))
_DEVIATION: Columns[Any] = {N_("Standard deviation"): _number("beta_sd")}
_LOWEST: Columns[Any] = {N_("Lowest"): _number("beta_lowest")}
_RANGE: Columns[Any] = {**_LOWEST, N_("Highest"): _number("beta_highest")}
_WEIGHT_CHANGE: Columns[Any] = {N_("Change in weight"): lambda row: change(row.weight_change)}
_EFFECT: Columns[Any] = {
    **_MEAN,
    **_DEVIATION,
    **_LOWEST,
    N_("Share under target"): lambda row: share(row.share_under),
    N_("Sections with no width"): lambda row: plain(row.without_width or None),
    **_WEIGHT_CHANGE,
    N_("Change in cost"): lambda row: change(row.cost_change),
}
_SHARE: Columns[Any] = {N_("Share"): lambda row: share(row.share)}


@dataclass(frozen=True)
class _Tables:
    result: CalibrateResult

    @property
    def _modes(self) -> list[str]:
        return [*dict.fromkeys(line.mode for line in self.result.tables.recommended)]

    @property
    def _factors(self) -> Columns[Any]:
        """Each mode's two, side by side."""
        resistances = _by_mode(N_("γR, {mode}"), self._modes, _number("resistance")).items()
        loads = _by_mode(N_("γS, {mode}"), self._modes, _load).items()
        return dict(column for pair in zip(resistances, loads, strict=True) for column in pair)

    def _factors_note(self, lines: Sequence[Any]) -> str:
        error = max((line.beta_mean_se for line in lines), default=0.0)
        return _(
            "γR R ≥ γS S, under the 50-year wave. Changes are against today's rule. Sampling leaves each mean β "
            "within ±{error:.3f}.",
            error=max(error, 0.001),
        ) + _out_of_reach(lines)

    def recommended(self) -> View:
        lines = [line for line in self.result.tables.recommended if line.group == ALL]
        found = view(
            "Recommended factors", lines_by(lines, "beta_target"), _first(_TARGET) | self._factors | _first(_EFFECT)
        )
        return replace(found, note=self._factors_note(lines), is_answer=True)

    def by_group(self) -> dict[str, View]:
        """One for each target, if groups have factors of their own."""
        population, found = self.result.study.population, {}
        by = population.group_by if population else "coast"
        head: Columns[Any] = {N_("Group"): lambda line: capitalized(group_name(by, line.group)), **_SECTIONS}
        for lines in lines_by(self.result.tables.recommended, "beta_target"):
            if len(groups := lines_by(lines, "group")) > 1:
                title = N_("Recommended factors for a target of {target:g}, by group", target=lines[0].beta_target)
                table = view(title, groups, _first(head) | self._factors | _first(_EFFECT))
                found[f"group {lines[0].beta_target}"] = replace(table, note=self._factors_note(lines))
        return found

    def today(self) -> View:
        columns: Columns[Today] = {
            N_("Grouped by"): lambda row: NOTHING if row.by == "all" else translated(PROPERTY_WORDS[row.by]),
            N_("Group"): lambda row: capitalized(group_name(row.by, row.group)),
            **_SECTIONS,
            **_SHARE,
            **_MEAN,
            **_DEVIATION,
            **_RANGE,
            **by_period(N_("{Beta} of the mean Pf"), _number("beta_of_mean_pf")),
        }
        rows = [row for row in self.result.tables.today if row.by != "governing"]
        note = N_(
            "Shares and means count each section by its weight. Sampling leaves each mean β within ±{error:.3f}.",
            error=max(0.001, *(row.beta_mean_se for row in rows)),
        )
        return replace(view("The β of today's rule", rows, columns, note), is_answer=True)

    def governing(self) -> View:
        rows = sorted((row for row in self.result.tables.today if row.by == "governing"), key=lambda row: -row.share)
        check: Columns[Today] = {N_("Set by"): lambda row: capitalized(group_name(row.by, row.group))}
        return view("The check that sets today's sections", rows, check | _SECTIONS | _SHARE | _MEAN | _RANGE)

    def forms(self) -> View:
        rows, allowed = self.result.tables.forms, self.result.study.targets.share_under
        head: Columns[FormRow] = {**_TARGET, N_("Form"): lambda row: capitalized(translated(FORM_WORDS[row.form]))}
        tail: Columns[FormRow] = {
            **_EFFECT,
            N_("RMS miss"): _number("beta_rms_miss"),
            N_("Keeps to the share"): lambda row: NOTHING if allowed is None else plain(row.keeps_share),
            N_("Least spread"): lambda row: _("yes") if row.least_spread else "",
        }
        columns = _first(head) | _by_mode(N_("For {mode}"), self._modes, _varied_factor) | _first(tail)
        note = _(
            "Every form keeps today's resistance factors. The spread that counts is the root-mean-square miss of the "
            "target. These β are read from each section's ladder of widths."
        )
        note += _(" † This factor hardly moves β, as the depth limits the waves, so its value means little.") * any(
            row.is_loose for row in rows
        )
        found = view("Forms of rule, side by side", lines_by(rows, "beta_target", "form"), columns)
        return replace(found, note=note + _out_of_reach(rows))

    def seas_left_out(self) -> View:
        def signed(name: str) -> Callable[[SeaLeftOut], str]:
            return lambda row: NOTHING if getattr(row, name) is None else f"{getattr(row, name):+.2f}"

        misses = {
            N_("Miss when in the fit"): signed("miss_in_fit"),
            N_("Miss when left out"): signed("miss"),
            N_("Left out, by its group's factors"): signed("miss_by_group"),
        }
        note = N_("A miss is the sea area's mean β less the target.")
        return view("Each sea area left out of the fit", self.result.tables.seas_left_out, _TARGET | SEA | misses, note)

    def other_factors(self) -> View:
        rows = self.result.tables.other_factors
        before = {
            **by_period(N_("Mean {beta} by today's rule"), _number("today_beta_mean")),
            **by_period(N_("Mean {beta} by the recommended factors"), _number("recommended_beta_mean")),
        }
        columns = _first(_TARGET | before) | self._factors | _first(_MEAN | _DEVIATION | _WEIGHT_CHANGE)
        found = view("The factors again, under PIANC's model factors", lines_by(rows, "beta_target"), columns)
        note = _("Every β here is under PIANC's model factors without model tests.")
        has_forces = any(sea.site.load_source == "forces" for sea in self.result.study.seas)
        note += _(" They do not move a β that comes from annual forces.") * has_forces
        return replace(found, note=note + _out_of_reach(rows))

    def economic(self) -> View:
        cost: Columns[EconomicBeta] = {
            N_("Cost of a failure /m"): lambda row: fixed(row.failure_cost, 0),
            N_("Cost of a failure, over the section's"): lambda row: plain(row.cost_multiple),
        }
        at_limit: Columns[EconomicBeta] = {N_("Sections at a limit"): lambda row: plain(row.at_limit or None)}
        study = self.result.study
        note = N_(
            "The β at which a section's first cost and its expected loss are least together, over {life} years at "
            "{rate:.1%} a year. A section at a limit would be cheaper still beyond the widths that were tried.",
            life=study.targets.service_life,
            rate=(study.economics or DEFAULT_ECONOMICS).discount_rate,
        )
        return view("The economic β", self.result.tables.economic, cost | _MEAN | _DEVIATION | _RANGE | at_limit, note)

    def left_out(self) -> View:
        def choice(row: LeftOut, name: str) -> str:
            return group_name(name, str(row.choices[name])) if name == "wall" else plain(row.choices[name])

        rows = self.result.tables.left_out
        names = {_choice_header(name): name for name in (rows[0].choices if rows else ())}
        number: Columns[LeftOut] = {N_("Section"): lambda row: plain(row.section)}
        why: Columns[LeftOut] = {N_("Why"): lambda row: row.remark.finding()}
        return view("Sections that are left out", rows, number | SEA | each(names, choice) | why)

    def sections(self) -> View:
        rows = lines_by(self.result.tables.population, "section")
        place: Columns[PopulationRow] = {
            N_("Section"): lambda row: plain(row.section),
            **SEA,
            N_("Depth m"): lambda row: plain(row.depth_m),
            N_("Base m"): lambda row: plain(row.base_depth_m),
            N_("Freeboard m"): _number("freeboard_m"),
            N_("Bed slope"): lambda row: plain(row.bed_slope),
            N_("Wall"): lambda row: group_name("wall", row.wall),
            N_("Set today by"): lambda row: _short_check(row.governing),
        }
        given = {(row.sea, row.section): row for row in self.result.results if row.rule == "given"}
        place[N_("Governs at")] = lambda row: governing_level(given.get((row.sea, row.section)) or given[row.sea, None])
        columns, rules = _first(place), rows[0][: 1 + _MOST_TARGETS_BESIDE]
        for at, rule in enumerate(rules):
            name = N_("today") if rule.beta_target is None else N_("target {target:g}", target=rule.beta_target)
            own: Columns[PopulationRow] = {
                N_("Width m, {rule}", rule=name): lambda row: rounded_up(row.width_m, 2),
                N_("{Beta}, {rule}", Beta=beta_title(rule.beta_period), rule=name): lambda row: (
                    index(row.beta, None) if row.beta_se is None else fixed(row.beta, 2)
                ),
            }
            columns |= of_part(own, lambda lines, at=at: lines[at])  # type: ignore[misc]
        note = _("Depths and heights are from the design water level.")
        note += _(" The files hold the other targets.") * (len(rules) < len(rows[0]))
        found = view("Every section", rows, columns)
        return replace(found, note=f"{found.note} {note}".strip())

    def periods(self) -> View:
        given = [row for row in self.result.results if row.rule == "given" and len(row.beta_by_period) > 1]
        return replace(period_view(given, SEA), title=_("Today's β by period"))


def _choice_header(name: str) -> str:
    words, unit = input_label(f"population.{name}")
    return f"{capitalized(words)} {unit}".strip()


def _short_check(governs: str) -> str:
    return word(governs) if "_" not in governs else group_name("governing", governs)


def numbered_tables(result: CalibrateResult) -> Mapping[str, View]:
    """By a key of their own, in order. Their titles start with their numbers."""
    tables = _Tables(result)
    own = {
        "recommended": tables.recommended(),
        "today": tables.today(),
        "governing": tables.governing(),
        "periods": tables.periods(),
        "economic": tables.economic(),
        **tables.by_group(),
        "forms": tables.forms(),
        "seas_left_out": tables.seas_left_out(),
        "other_factors": tables.other_factors(),
        "left_out": tables.left_out(),
        "sections": tables.sections(),
    }
    filled = [(key, table) for key, table in own.items() if table.rows]
    return {
        key: replace(table, title=_("Table {number}. {title}", number=number, title=table.title), flagged=[])
        for number, (key, table) in enumerate(filled, 1)
    }
