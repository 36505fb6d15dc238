"""The tables of the sea area that `fit` writes."""

from collections.abc import Sequence
from dataclasses import dataclass

from studies.fitting.loads import REFERENCE_WIDTH
from studies.fitting.options import FitOptions
from studies.fitting.populations import Model
from studies.fitting.sectors import SectorFit
from studies.inputs.schema import validate
from studies.running.study import Row
from studies.seas.provenance import recorded_tables
from studies.seas.schema import LOAD_NAMES, Sea
from studies.seas.site import DEFAULT_LEVEL_SD
from studies.seas.tail import TailName, TailShape, prior_of
from studies.text.language import N_


@dataclass(frozen=True)
class FittedTables:
    """`model` holds for all directions, with the `period` and the `angle` of its 50-year storm.

    Any `sectors` take its place in [waves]. With no `tail` the fits are written as exact.
    """

    model: Model
    period: float
    angle: float
    sectors: Sequence[SectorFit]
    tail: TailName | TailShape | None
    options: FitOptions
    has_loads: bool

    def _fitted(self, model: Model, names: Sequence[str]) -> Row:
        """The distributions of these variables, and how they were fitted."""
        table: Row = {name: model.table(name) for name in names}
        table |= {"storms_per_year": round(model.rate, 5)} if model.rate else {}
        if self.tail:
            table |= {"sample_size": model.size, "estimator": model.estimator(names[0])}
        if prior_of(self.tail):
            samples = {name: model.listed(name) for name in names}
            table["sample"] = samples.get("hs", samples)
        return table

    def _sector(self, sector: SectorFit) -> Row:
        return {"direction": sector.row.direction_deg, "period": sector.row.ts50_s} | self._fitted(sector.model, ["hs"])

    def _waves(self) -> Row:
        waves: Row = {"at": "deep_water" if self.options.deep_water else "toe", "tail": self.tail}
        waves |= self.options.model_dump(include={"angle_reduction", "hmax_model", "shoaling"})
        if self.sectors:
            wall = {"facing": self.options.facing}
            return waves | wall | {"fitted_for": wall, "sectors": [*map(self._sector, self.sectors)]}
        return waves | {"period": self.period, "angle": self.angle} | self._fitted(self.model, ["hs"])

    def _forces(self) -> Row:
        forces = {"reference_width": REFERENCE_WIDTH, "correlation": self.model.correlation.tolist(), "tail": self.tail}
        return forces | self._fitted(self.model, LOAD_NAMES)

    def sea(self, provenance: Row | None = None) -> Sea:
        """It records the section and the storm for which its loads were computed."""
        options, waves = self.options, self._waves()
        tables: Row = {name: getattr(options, name) for name in ("name", "section", "levels", "wall", "water")}
        chosen = {f"waves.{name}": waves[name] for name in options.chosen or ()}
        if self.has_loads:
            chosen |= {"water.level_sd": DEFAULT_LEVEL_SD} if options.water.level_sd is None else {}
            tables["water"] = {"level_sd": DEFAULT_LEVEL_SD} | options.water.model_dump(exclude_none=True)
            tables["forces"] = self._forces()
        tables |= {"waves": waves, "chosen": chosen or None, **(provenance or {})}
        sea = validate(Sea, tables, N_("the fitted sea area"))
        return validate(Sea, recorded_tables(sea, water_density=True), N_("the fitted sea area"))
