"""A calibrated [code], as a file to paste into a study."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from limitstates import Array
from studies.answers.periods import Period
from studies.calibration.curves import SeaCurves
from studies.calibration.fit import CodeFit
from studies.calibration.ladder import SYSTEM
from studies.calibration.tables import CodeFactor, CodeSection

__all__ = ["SYSTEM", "CodeFactor", "CodeFit", "CodeSection", "Curve", "SeaCurves", "code_file"]  # as released

Curve: TypeAlias = Callable[[Array], Array]  # β, by the width


def code_file(
    factors: Sequence[CodeFactor],
    period: Period,
    density: float,
    standard: str | None = None,
    depths: tuple[float, float] | None = None,
) -> str:
    """With what it was fitted for, so that a study can tell when a section is unlike that."""
    fitted_for = [f"beta = {factors[0].beta_target:g}", f'beta_period = "{period.name}"', f"density = {density:g}"]
    fitted_for += ["depth = [{:g}, {:g}]".format(*depths)] if depths else []
    fitted_for += [f'standard = "{standard}"'] if standard else []
    heading = f"# Calibrated to {period.words} {factors[0].beta_target:g}, at a density of {density:g} kg/m³."
    lines = [heading, "[code]", *(factor.line for factor in factors), f"fitted_for = {{ {', '.join(fitted_for)} }}"]
    return "\n".join([*lines, ""])
