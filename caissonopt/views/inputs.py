"""A study's own settings in words, and the coasts by which its sea areas are grouped."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from caissonopt.formatting import listed, percent, plain, unit_words, word
from studies.running.study import Report
from studies.seas.bundled import COAST_OF, COASTS
from studies.seas.bundled import ELSEWHERE as ELSEWHERE
from studies.structures.standards import EDITIONS
from studies.text.labels import capitalized, input_label
from studies.text.language import N_, _, place_name
from studies.text.units import in_words

_NOT_SETTINGS = ("format", "kind", "title", "report", "seas", "seed", "base", "grid", "points", "sobol", "chosen")
_ALWAYS = ("targets.beta_period", "targets.modes", "targets.first_passage", "design.width", "design.density")
_RANGES = {"design.width", "design.density", "front.beta", "front.probability", "height_range", "safety_factor_range"}
_RANGES |= {"code.fitted_for.depth"}
_USERS_TEXTS = ("sea", "name", "station", "_column", "sheet", "good_flags", "storm_dates")
_MOST_ITEMS = 6


def report_of(study: Any) -> Report:
    """A sweep's own [report], or else its base's."""
    return getattr(study, "report", None) or getattr(getattr(study, "base", None), "report", None) or Report()


def worded_range(low: str, high: str) -> str:
    return low if low == high else _("{low} to {high}", low=low, high=high)


def _worded(key: str, value: Any, most: int = _MOST_ITEMS) -> str:
    if isinstance(value, Mapping) and "distance" in value:
        return _("{chance} for {distance:g} m", chance=percent(value["probability"]), distance=value["distance"])
    if key == "population.weights.sea":
        return ", ".join(f"{place_name(name)} {weight:g}" for name, weight in value.items())
    if key == "population.wall" and isinstance(value, Mapping):
        return "λ " + _worded(key, value["lambdas"]) if "lambdas" in value else word(value.get("type", "plain"))
    if isinstance(value, Mapping):
        return ", ".join(
            f"{input_label(f'{key}.{name}')[0]} {_worded(f'{key}.{name}', item)}" for name, item in value.items()
        )
    if isinstance(value, list | tuple):
        items = [_worded(key, item) for item in value[:most]]
        if key in _RANGES:
            return worded_range(items[0], items[-1])
        words = listed(items) if value and isinstance(value[0], Mapping) else ", ".join(items)
        return (words or _("none")) + _(" and {count} more", count=len(value) - most) * (len(value) > most)
    if key.endswith("standard"):
        return EDITIONS[value].title
    if isinstance(value, bool | str):
        return place_name(value) if key.endswith(_USERS_TEXTS) and isinstance(value, str) else word(plain(value))
    (shown,), unit = in_words(input_label(key)[1], value)
    return f"{shown:,.6g}".replace(",", "," * (abs(shown) >= 1e4)) + unit_words(unit)


def _settings(table: Any, path: str) -> Iterator[tuple[str, Any]]:
    """The settings that differ from their defaults, and a few that a reader needs whatever they are."""
    for name, value in table:
        key, field = path + name, type(table).model_fields[name]
        if value is None or key in (*_NOT_SETTINGS, "levels.from_station"):
            continue
        if hasattr(value, "model_fields_set"):
            own = [*_settings(value, f"{key}.")]
            yield from own if own or field.default is not None else [(key, N_("with its defaults"))]
        elif key in _ALWAYS or value != field.default:
            items = value if isinstance(value, list) else [value]
            dumped = [
                item.model_dump(exclude_defaults=True) if hasattr(item, "model_fields_set") else item for item in items
            ]
            yield key, dumped if isinstance(value, list) else value


def _swept(sweep: Any, most: int) -> Iterator[tuple[str, str]]:
    for name in sweep.names():
        values = (sweep.grid or sweep.sobol or {}).get(name) or [*dict.fromkeys(point[name] for point in sweep.points)]
        words = worded_range(*(_worded(name, end) for end in values)) if sweep.sobol else _worded(name, values, most)
        yield _("Swept: {words}", words=input_label(name)[0]), words


def settings_in_words(study: Any, most: int = _MOST_ITEMS) -> list[tuple[str, str]]:
    """Each setting's title and value, with so many items of a list."""
    base = getattr(study, "base", None)
    settings = dict(_settings(base or study, ""))
    if settings.get("caisson.fill") == "full":  # the density then follows the width
        settings.pop("design.density", None)
    found = [(capitalized(input_label(key)[0]), _worded(key, value, most)) for key, value in settings.items()]
    return [*(_swept(study, most) if base else ()), *found]


def by_coast(seas: Sequence[Any]) -> dict[str, list[str]]:
    """The names of sea areas: first the Korean coasts, clockwise, and then the user's own."""
    groups: dict[str, list[str]] = {coast: [] for coast in COASTS}
    for sea in seas:
        groups.setdefault(sea.coast or COAST_OF.get(sea.name, ELSEWHERE), []).append(sea.name)
    along = {name: place for place, name in enumerate(COAST_OF)}
    return {
        coast: sorted(names, key=lambda name: along.get(name, len(along))) for coast, names in groups.items() if names
    }


def coast_name(coast: str) -> str:
    """A coast's name in the language spoken. One that a user named stays as it is."""
    return _(coast) if coast in (*COASTS, ELSEWHERE) else coast
