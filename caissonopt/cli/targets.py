"""The flags that say what a section must meet, and what it costs."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer

from caissonopt.cli.output import given
from studies.errors import InputError

BetaPeriod = Annotated[str | None, typer.Option(help="What β is for: annual, life or design_storm. [default: annual]")]
ServiceLife = Annotated[int | None, typer.Option(help="Years. [default: 50]")]


def _allowance(text: str) -> Any:
    if ":" not in text:
        return text
    try:
        return dict(zip(("distance", "probability"), map(float, text.split(":")), strict=True))
    except ValueError:
        raise InputError(
            "--first-passage {text}: write the distance in metres and the probability, as 0.03:0.05", text=text
        ) from None


@dataclass(frozen=True)
class TargetFlags:
    beta: Annotated[list[float] | None, typer.Option(help="A target β. Repeat for several.")] = None
    standard: Annotated[str | None, typer.Option(metavar="NAME", help="kds64-2024: its checks are targets.")] = None
    beta_period: BetaPeriod = None
    service_life: ServiceLife = None
    mode: Annotated[
        list[str] | None, typer.Option(help="sliding, overturning, bearing or mound. [default: the first three]")
    ] = None
    first_passage: Annotated[
        list[str] | None,
        typer.Option(help="repairable, ultimate, DISTANCE:PROBABILITY, or none. [default: the first two]"),
    ] = None
    concrete_price: Annotated[float | None, typer.Option(help="For 1 m³, in any currency.")] = None
    fill_price: Annotated[float | None, typer.Option(help="For 1 t.")] = None
    seed: Annotated[int, typer.Option(help="Of the random numbers.")] = 1

    def tables(self) -> dict[str, Any]:
        """A study's [targets] and [materials], its standard and its seed."""
        targets = given(beta=self.beta, beta_period=self.beta_period, service_life=self.service_life, modes=self.mode)
        if self.first_passage:
            targets["first_passage"] = [] if self.first_passage == ["none"] else [*map(_allowance, self.first_passage)]
        materials = given(concrete_price=self.concrete_price, fill_price=self.fill_price)
        return given(seed=self.seed, standard=self.standard, targets=targets, materials=materials)
