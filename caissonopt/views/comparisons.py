"""The tables that compare: footings, targets, costs and families."""

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from caissonopt.formatting import NOTHING, fixed, index, percent, plain, rounded_up, with_error, word
from caissonopt.views.table import SEA, Columns, View, answer, by_period, in_words, of_first, of_part, view
from studies.structures.caisson.comparisons import TargetStep, from_todays_rule
from studies.structures.caisson.economics import CurvePoint
from studies.structures.caisson.optimum import OptimumRow
from studies.structures.caisson.rows import Alternative, Compared, Costs, Found, SafetyFactors
from studies.text.language import N_, _, translated

if TYPE_CHECKING:
    from studies.fitting.rows import Shape
    from studies.fitting.sea_fit import FitResult

_FOOTINGS = {
    "as_given": N_("as given"),
    "climate_known": N_("climate known"),
    "other_route": N_("other route"),
    "no_model_factors": N_("no model factors"),
}
_ON_ROUTES = N_(
    "The file takes β from the forces, whose fitted tail knows nothing of breaking. The waves go through "
    "Goda's formula, and take its model factors."
)
_NONE = N_("none feasible")
_FOUND: Columns[Found] = {
    N_("Width m"): lambda found: rounded_up(found.width_m, 2),
    N_("Density kg/m³"): lambda found: rounded_up(found.density_kg_m3, 0),
    N_("Weight MN/m"): lambda found: (
        with_error(found.weight_n_m, found.weight_se_n_m, 2, 1e6) if found.weight_n_m else _(_NONE)
    ),
}


def _money(value: float | None) -> str:
    return fixed(value, 0 if abs(value or 0) >= 100 else 2)


_COSTS: Columns[Costs] = {
    N_("First cost /m"): lambda costs: _money(costs.first_cost),
    N_("Expected loss /m"): lambda costs: _money(costs.expected_loss),
    N_("Total /m"): lambda costs: _money(costs.total_cost),
}


def _change(weight: float | None, base: float | None) -> str:
    return f"{weight / base - 1:+.1%}" if weight and base and weight != base else NOTHING


def alternative_view(rows: Sequence[OptimumRow], case: Columns[Any]) -> View:
    """Each row's optimum on other footings."""
    footing: Columns[Alternative] = {
        N_("Footing"): lambda found: _(_FOOTINGS[found.footing]),
        N_("β from"): lambda found: word(found.loads),
        N_("Values fitted"): lambda found: plain(found.sample_size),
        **_FOUND,
    }
    columns = of_first(case) | of_part(footing, lambda pair: pair[1])
    columns[N_("Change")] = lambda pair: _change(pair[1].weight_n_m, pair[0].alternatives[0].weight_n_m)
    pairs = [(row, found) for row in rows for found in row.alternatives]
    return view("The optimum on other footings", pairs, columns, "For the target β alone. Only the first is checked.")


def _added_cost(found: Compared) -> str:
    return NOTHING if found.added_cost_per_m is None else f"{found.added_cost_per_m:+,.0f}"


def _beside(title: str, pairs: Sequence[tuple[OptimumRow, Compared]], case: Columns[Any], note: str) -> View:
    size: Columns[Any] = {header: _FOUND[header] for header in (N_("Width m"), N_("Density kg/m³"))}
    size[N_("Weight MN/m")] = lambda found: fixed(found.weight_n_m, 2, 1e6)
    beta = by_period("{Beta}", lambda found: index(found.beta, found.beta_se))
    rest: Columns[Compared] = {
        N_("SF sliding"): lambda found: fixed(found.sliding_safety_factor, 2),
        N_("Set by"): lambda found: in_words([found.governing]),
        N_("The optimum's weight"): lambda found: f"{found.added_weight_share:+.1%}",
        N_("The optimum's cost /m"): _added_cost,
    }
    own: Columns[SafetyFactors] = {N_("The optimum's SF"): lambda found: fixed(found.sliding, 2)}
    columns = of_first(case) | of_part(size | beta | rest, lambda pair: pair[1])
    return view(title, pairs, columns | of_part(own, lambda pair: pair[0].safety_factors), note)


def beside_views(rows: Sequence[OptimumRow], case: Columns[Any], *, are_answers: bool) -> list[View]:
    """The section by today's rule, and the best with full cells."""
    answered = [row for row in rows if row.is_answer]
    standard = next((row.standard.title for row in rows if row.standard), None)
    rule = (
        N_("The best section by {title} alone.", title=standard)
        if standard
        else N_("The best section by the customary limits, with safety factors of 1.2.")
    )
    customary = [(row, row.customary_section) for row in answered if row.customary_section]
    full = [(row, row.full_section) for row in answered if row.full_section]
    found = [
        _beside(N_("What today's rule gives"), customary, case, rule),
        _beside(
            N_("With the cells full"), full, case, N_("The best section for the same targets. Assess it to check it.")
        ),
    ]
    return [answer(each) for each in found] if are_answers else found


def step_view(steps: Sequence[TargetStep], rows: Sequence[OptimumRow] = ()) -> View:
    """What each step of β costs and buys. The first of a sea area is from today's rule."""
    first = {
        sea: step for sea, own in groupby(steps, lambda step: step.sea) if (step := from_todays_rule([*own], rows))
    }
    steps = [
        each for sea, own in groupby(steps, lambda step: step.sea) for each in filter(None, [first.get(sea), *own])
    ]

    def betas(step: TargetStep) -> str:
        if step is first.get(step.sea):
            return _("today's rule ({low:.2f}) to {high:g}", low=step.beta_from, high=step.beta_to)
        return _("{low:g} to {high:g}", low=step.beta_from, high=step.beta_to)

    columns: Columns[TargetStep] = {
        **SEA,
        **by_period("{Beta}", betas),
        N_("Added MN/m"): lambda step: with_error(step.added_weight_n_m, step.added_weight_se_n_m, 2, 1e6),
        N_("Share"): lambda step: f"{step.added_weight_share:+.1%}",
        N_("Added cost /m"): lambda step: _money(step.added_cost_per_m),
        N_("Lifetime risk before"): lambda step: percent(step.lifetime_pf_from),
        N_("After"): lambda step: percent(step.lifetime_pf_to),
        N_("Pays if a failure costs /m"): lambda step: _money(step.break_even_failure_cost),
    }
    priced = any(step.added_cost_per_m is not None for step in steps)
    note = (
        N_("The last column is undiscounted.")
        if priced
        else N_("Give the prices of concrete and fill to see it in money.")
    )
    return view("What each step costs and buys", steps, columns, note)


def economic_views(rows: Sequence[OptimumRow], curve: Sequence[CurvePoint]) -> list[View]:
    """The economic β of each sea area, and its curve."""
    best = SEA | {N_("Economic annual β"): lambda row: with_error(row.economic.beta, row.economic.beta_se, 2)}
    best |= of_part(_COSTS, lambda row: row.economic)
    sizes = {header: _FOUND[header] for header in (N_("Width m"), N_("Density kg/m³"))}
    points: Columns[Any] = SEA | {N_("Annual β"): lambda point: fixed(point.beta, 2)} | sizes | _COSTS
    return [
        answer(view("Economic β", [row for row in rows if row.economic], best, "Costs are present values.")),
        view("Cost against β", curve, points, "The cheapest section for β alone."),
    ]


def _fit_target(result: "FitResult") -> str:
    beta = result.study.beta
    return f"{translated(result.study.targets(beta or 0).period.words)} {plain(beta)}"


def _shapes(shapes: Sequence["Shape"]) -> str:
    return ", ".join(f"{shape.mean:.2f} ± {shape.sd:.2f}" for shape in shapes) or NOTHING


def family_view(result: "FitResult") -> View:
    """The optimum by each route under each sound family."""
    columns: Columns[Any] = {
        N_("β from"): lambda found: word(found.loads),
        N_("Family"): lambda found: translated(found.family),
        N_("Method"): lambda found: translated(found.method),
        N_("Chosen"): lambda found: plain(found.chosen),
        **_FOUND,
        N_("If known MN/m"): lambda found: (
            fixed(found.known_weight_n_m, 2, 1e6) if found.known_weight_n_m else _(_NONE)
        ),
        N_("Short record costs"): lambda found: _change(found.weight_n_m, found.known_weight_n_m),
    }
    title = _("The optimum for {target} under each sound family", target=_fit_target(result))
    is_as_the_file = not result.results[0].tail_optima
    note = _ON_ROUTES if is_as_the_file else N_("Each with its tail as fitted, and one climate for all directions.")
    return view(title, result.results[0].family_optima, columns, note)


def tail_views(result: "FitResult") -> list[View]:
    """What each choice of the tail costs, in height and in weight."""
    row = result.results[0]
    choice: Columns[Any] = {
        N_("Tail"): lambda found: word(found.tail),
        N_("Chosen"): lambda found: plain(found.chosen),
    }
    heights = choice | {
        N_("Prior shape"): lambda found: _shapes([found.prior] if found.prior else []),
        N_("Shape with the record"): lambda found: _shapes(found.shapes),
        N_("50-year Hs m"): lambda found: fixed(found.hs50_m, 2),
        N_("1,000-year Hs m"): lambda found: fixed(found.hs1000_m, 2),
    }
    as_fitted = {found.loads: found.weight_n_m for found in row.tail_optima if found.tail == "as_fitted"}
    optima: Columns[Any] = {N_("β from"): lambda found: word(found.loads), **choice, **_FOUND}
    optima[N_("Change")] = lambda found: _change(found.weight_n_m, as_fitted[found.loads])
    note = N_("β counts these heights, which include the error of the fit. The 50-year storm is the plain fit's.")
    title = _("The optimum for {target} by each tail", target=_fit_target(result))
    return [
        answer(view("Rare heights by each tail", row.tails, heights, note), "Prior shape", "Shape with the record"),
        answer(view(title, row.tail_optima, optima, _ON_ROUTES)),
    ]
