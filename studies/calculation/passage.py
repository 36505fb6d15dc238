"""The lines of first passage by regression."""

from limitstates.first_passage import rate_and_scale
from studies.calculation.document import Pen, Text
from studies.calculation.expressions import Number, Quantity, exp
from studies.seas.site import Site
from studies.structures.caisson.inputs import Allowance
from studies.structures.caisson.passage import RegressionPassage
from studies.text.language import N_

_KIM = N_("Kim and Suh (2013)")


def regression_lines(
    pen: Pen, site: Site, design: tuple[float, float], factor: Quantity, allowances: list[Allowance]
) -> None:
    """For a section whose sliding safety factor under the design wave is `factor`."""
    passage, pen = RegressionPassage(site), pen.after(_KIM).by_hand
    equivalent = float(passage.equivalent_width(*design))
    if site.design_storm is not site.storm:
        factor = pen.after("Goda").value(
            "", "SF", "sliding safety factor in the 50-year storm", float(site.safety_factor(*design))
        )
    if equivalent <= 0:
        pen.add(Text(N_("The caisson lifts in the 50-year storm, so it is taken to slide.")))
        return
    a_metre = pen.value("", "SF_1", "SF of the regression's section, 1 m wide", factor.value / equivalent, "1/m")
    pen.line("", "B_e", "equivalent width", factor / a_metre, "m")
    regression = passage.family.regression
    found = rate_and_scale(regression, equivalent, site.storm.hs, site.msl_depth)
    rate = pen.value("", "n", "share of waves that slide it, by the power law", float(found[0]))
    scale = pen.value("", "A", "scale of the distance, likewise", float(found[1]), "m")
    waves = pen.after("the sea area").value("", "N_w", "waves in the storm", site.sliding.waves_per_storm)
    for allowance in allowances:
        beyond = exp(-((allowance.distance / scale) ** regression.shape))
        passing = pen.line("", "E", N_("share of those over {distance:g} m", distance=allowance.distance), beyond)
        crossings = pen.line("", "X", "expected first crossings", (1 - passing) * passing * rate * waves)
        pen.line("", "P_1", "chance at the 50-year Hs", 1 - (1 - passing) * exp(-crossings))
        averaged = pen.after("quadrature").value(
            "", "P", "averaged over a 10 % scatter of Hs", float(passage.probability(*design, allowance.distance))
        )
        pen.compare(
            pen.check_named(f"first_passage:{allowance.label}"), averaged, Number(allowance.probability), live=False
        )
