"""The [wall] table."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from limitstates.goda import PLAIN, Wall
from studies.errors import InputError
from studies.inputs.schema import Schema, Within

LEAST_LAMBDA_1 = 0.2


class WallTable(Schema):
    """What the waves meet. Slit and sloping-top caissons have no preset: give their λ."""

    type: Literal["plain", "block_covered"] | None = None
    lambdas: Annotated[list[Annotated[float, Within(0, 2)]], Field(min_length=3, max_length=3)] | None = Field(
        None, description="Goda's λ1, λ2 and λ3"
    )

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.type and self.lambdas:
            raise InputError("give type or lambdas, not both")
        if self.lambdas and self.lambdas[0] < LEAST_LAMBDA_1:
            raise InputError(
                "λ1, the first of lambdas, must be at least {least_lambda_1:g}, not {lambdas:g}",
                least_lambda_1=LEAST_LAMBDA_1,
                lambdas=self.lambdas[0],
            )
        return self


def wall_of(table: WallTable | None) -> Wall:
    """Without a table it is plain."""
    if table and table.lambdas:
        first, second, third = table.lambdas
        return Wall((first, second, third))
    return Wall(covered=bool(table and table.type == "block_covered"))


def wall_tables(wall: Wall) -> dict[str, Any]:
    """The key `wall`, for a record of what something was computed for; a plain wall needs none."""
    return (
        {} if wall == PLAIN else {"wall": {"type": "block_covered"} if wall.covered else {"lambdas": [*wall.lambdas]}}
    )
