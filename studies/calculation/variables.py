"""The table of a problem's random variables, with their values at the design points."""

import math
import re
from collections.abc import Mapping

from optimizer.distributions import Distribution, Fixed
from studies.calculation.document import Table
from studies.calculation.figures import printed, printed_unit
from studies.text.labels import variable_label
from studies.text.language import N_

_FAMILIES = {
    "GEV": "GEV",
    "MaximumOf": N_("largest of the years"),
    "PoissonMaximum": N_("largest of the year's storms"),
}


def _family(variable: Distribution) -> str:
    name = type(variable).__name__
    return _FAMILIES.get(name) or re.sub("(?<=.)([A-Z])", lambda letter: " " + letter[1].lower(), name)


def variable_table(
    variables: Mapping[str, Distribution],
    points: Mapping[str, Mapping[str, float]],
    sensitivities: Mapping[str, Mapping[str, float]],
) -> Table:
    """`points` and `sensitivities` are by mode; a mode that has no sensitivities shows only its point."""

    def at_point(mode: str, name: str, unit: str) -> str:
        weight = sensitivities.get(mode, {}).get(name)
        return printed(points[mode][name], unit) + ("" if weight is None else f" ({weight:+.2f})".replace("-", "−"))

    rows = []
    for name, variable in variables.items():
        (words, unit), (mean, sd) = variable_label(name), variable.moments()
        spread = "" if isinstance(variable, Fixed) else printed(sd, unit) if math.isfinite(sd) else N_("unbounded")
        head = words + f", {printed_unit(unit)}" * bool(unit), _family(variable), printed(mean, unit), spread
        rows.append([*head, *(at_point(mode, name, unit) for mode in points)])
    headers = (
        N_("Variable"),
        N_("Distribution"),
        N_("Mean"),
        N_("Standard deviation"),
        *(N_("At {mode}", mode=N_(mode)) for mode in points),
    )
    note = N_("The last columns are the design points.") * bool(points)
    note += N_(" In brackets is the sensitivity: positive where growth brings failure.") * bool(sensitivities)
    return Table(N_("Random variables"), headers, rows, note)
