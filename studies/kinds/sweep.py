"""Kind `sweep`: any other study, over a grid, a list or a Sobol sample of its numbers."""

import copy
import itertools
import math
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, SerializeAsAny, ValidationInfo, model_validator

from optimizer.errors import ModelError, ParameterError
from studies.answers.periods import Period
from studies.answers.rows import Document, ResultRow
from studies.errors import InputError, shown
from studies.inputs.schema import Bounds, Schema, refusal, validate
from studies.kinds import parse_study, result_class
from studies.running.runner import run_study
from studies.running.study import MAX_CASES, Context, Outcome, SeaStudy, Study
from studies.seas.resolve import Catalogue
from studies.seas.schema import TABLES
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark

MAX_PARAMETERS = 20

_BULKY = ("design_points", "sensitivities", "all_design_points")


def _number(value: Any) -> Any:
    if type(value) not in (int, float) or not abs(value) < 1e15:
        raise InputError("should be a number")
    return value


def _dotted(tables: Any) -> Any:
    """TOML reads an unquoted dotted name as nested tables; this joins them again."""
    if not isinstance(tables, Mapping):
        return tables
    flat: dict[str, Any] = {}
    for key, value in tables.items():
        flat |= (
            {f"{key}.{inner}": v for inner, v in _dotted(value).items()} if isinstance(value, Mapping) else {key: value}
        )
    return flat


Number = Annotated[int | float, BeforeValidator(_number)]
_NAMED = (BeforeValidator(_dotted), Field(min_length=1, max_length=MAX_PARAMETERS))


class Variation(Schema):
    """The values to take, by dotted name."""

    seed: int = Field(1, ge=0, le=2**32 - 1, description="of the Sobol sample")
    grid: Annotated[dict[str, Annotated[list[Number], Field(min_length=1)]], *_NAMED] | None = None
    points: Annotated[list[Annotated[dict[str, Number], *_NAMED]], Field(min_length=1, max_length=MAX_CASES)] | None = (
        None
    )
    sobol: Annotated[dict[str, Bounds[Number]], *_NAMED] | None = None
    samples: Annotated[int, Field(ge=1, le=MAX_CASES)] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if [self.grid, self.points, self.sobol].count(None) != 2:
            raise InputError("give exactly one of [grid], points and [sobol]")
        if (self.sobol is None) != (self.samples is None):
            raise InputError("[sobol] and samples go together")
        if self.points and any(point.keys() != self.points[0].keys() for point in self.points):
            raise InputError("every entry of points must set the same names")
        return self

    def names(self) -> list[str]:
        """The dotted names that are varied."""
        return list(self.grid or self.sobol or (self.points or [{}])[0])

    def count_points(self) -> int:
        """How many combinations there are."""
        return math.prod(map(len, self.grid.values())) if self.grid else self.samples or len(self.points or ())

    def combinations(self) -> Iterator[dict[str, Any]]:
        """Each combination of values; on a grid the last name changes fastest."""
        if self.grid:
            yield from (dict(zip(self.grid, values, strict=True)) for values in itertools.product(*self.grid.values()))
        elif self.sobol:
            from scipy.stats import qmc

            with warnings.catch_warnings(action="ignore"):  # about sizes that are no power of two
                shares = qmc.Sobol(len(self.sobol), rng=self.seed).random(self.samples).tolist()
            for row in shares:
                yield {
                    name: low + share * (high - low)
                    for (name, (low, high)), share in zip(self.sobol.items(), row, strict=True)
                }
        else:
            yield from self.points or ()


def _path(name: str) -> list[str]:
    return re.sub(r"\[(\d+)\]", r".\1", name.removeprefix("sea.")).split(".")


def with_values(study: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """A study's tables with numbers set by dotted name. A sea-area table's number becomes an override."""
    changed = {key: value if key == "seas" else copy.deepcopy(value) for key, value in study.items()}
    for name, value in values.items():
        table, path = changed, _path(name)
        for depth, key in enumerate(path):
            place: Any = key
            if isinstance(table, list) and key.isdecimal() and int(key) < len(table):
                place = int(key)
            elif not isinstance(table, dict) or path[0] in ("seas", "kind", "format"):
                raise refusal(
                    [
                        (
                            "",
                            N_(
                                "{name} names no number of the base study: it has no {key} there",
                                name=shown(name),
                                key=shown(key),
                            ),
                        )
                    ]
                )
            if depth == len(path) - 1:
                table[place] = value
            else:
                table = table[place] if isinstance(table, list) else table.setdefault(key, {})
    return changed


@dataclass(frozen=True)
class SweepCase:
    """One case of the base study at one combination. `part` is None where the study must run whole."""

    number: int
    values: dict[str, Any]
    base: dict[str, Any]
    lists_by_sea: tuple[str, ...]
    part: int | None
    remarks: tuple[Remark, ...] = ()  # on the base study as a whole

    def study(self) -> Study:
        """The base study with these values, cut down to this case's sea area."""
        tables, names = with_values(self.base, self.values), [sea["name"] for sea in self.base["seas"]]
        for key in self.lists_by_sea:
            if tables.get(key):
                tables[key] = [entry for entry in tables[key] if entry.get("sea") in (None, *names)]
        return parse_study(tables, Catalogue(folder=None))

    @property
    def _concerns_life(self) -> bool:
        """Whether the service life is swept or set, and so must show in the rows."""
        swept = any(name.endswith("service_life") for name in self.values)
        return swept or self.base.get("targets", {}).get("service_life", Period.life) != Period.life

    def compute(self, context: Context) -> Outcome:
        """The case's rows, as JSON, so that they are small to keep; a failure is recorded in its row."""
        head, context = {"case": self.number, **self.values}, replace(context, brief=not self._concerns_life)
        try:
            study = self.study()
            if self.part is None:
                outcome = run_study(study, context)
            else:
                outcome = study.finish(list(study.cases())[self.part].compute(context))
        except Exception as error:
            expected = isinstance(error, InputError | ModelError | ParameterError)
            reason = (
                str(error)
                if expected
                else N_("internal error ({name}: {error})", name=type(error).__name__, error=error)
            )
            sea = None if self.part is None else self.base["seas"][0]["name"]
            failed = ResultRow().closed([remark("case_failed", reason=reason), *self.remarks])
            return Outcome([head | {"sea": sea, "status": "failed", "error": str.__str__(reason)} | failed.plain()])
        rows = [row.closed(self.remarks).model_dump(exclude_unset=True, exclude=set(_BULKY)) for row in outcome.rows]
        return Outcome([head | {"status": "done", "error": None} | row for row in rows])


class SweepStudy(Variation, Study):
    """One row for each combination and each case of the base study."""

    resumes = True

    kind: Literal["sweep"] = "sweep"
    base: Annotated[
        SerializeAsAny[SeaStudy], BeforeValidator(lambda value: value, json_schema_input_type=dict[str, Any])
    ]

    @model_validator(mode="before")
    @classmethod
    def _parse_base(cls, data: Any, info: ValidationInfo) -> Any:
        """The base need only be valid with some combination's values in it."""
        if (
            not isinstance(data, Mapping)
            or not isinstance(data.get("base"), Mapping)
            or data.keys() - cls.model_fields.keys()
        ):
            return data
        if data["base"].get("kind") == "sweep":
            raise refusal([("base.kind", N_("a sweep cannot hold a sweep; put all the names in one grid"))])
        variation = validate(Variation, {key: data[key] for key in Variation.model_fields if key in data})
        base, catalogue = {"seed": variation.seed, **data["base"]}, info.context or Catalogue()
        failure = None
        for values in itertools.islice(variation.combinations(), 20):
            own = {name: value for name, value in values.items() if _path(name)[0] not in TABLES}
            for chosen in (own, values):
                try:
                    return {**data, "base": parse_study(with_values(base, chosen), catalogue)}
                except InputError as error:
                    failure = failure or error
        assert failure is not None
        raise refusal(
            [(f"base.{key}".rstrip("."), message) for key, message in failure.problems or [("", str(failure))]]
        )

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        values = next(self.combinations())
        for tables, _ in self._parts[:1]:
            try:
                SweepCase(0, values, tables, self.base.keys_for_seas, None).study()
            except InputError as error:
                if re.search("unknown key|should be a|names no number", str(error)):
                    raise refusal(
                        [("", N_("a swept name does not fit the base study: {error}", error=error))]
                    ) from None
        return self

    @cached_property
    def _parts(self) -> list[tuple[dict[str, Any], int | None]]:
        """The base study's own cases: the tables for one sea area, and the case's place among that sea area's."""
        tables = self.base.model_dump(exclude_none=True)
        if self.base.pools_cases():
            return [(tables, None)]
        by_sea = {sea["name"]: tables | {"seas": [sea]} for sea in tables["seas"]}
        places = {name: itertools.count() for name in by_sea}
        return [(by_sea[case.seas[0].name], next(places[case.seas[0].name])) for case in self.base.cases()]

    def _on_idle_settings(self) -> Iterator[Remark]:
        """Without a Sobol sample, its seed only stands in for one that its base lacks. Nor does it keep any factors."""
        if getattr(self.base, "population", None):
            yield remark("swept_population")
        if self.sobol is None and self.seed not in (1, self.base.seed):
            yield remark("setting_unused", "caution", inputs=["seed"], what=phrase("seed"), value=str(self.seed))

    def place_of(self, case: int) -> int:
        """Which of the base study's own cases this is, whatever the combination."""
        return (case - 1) % len(self._parts)

    def count_cases(self) -> int:
        return self.count_points() * self.base.count_cases()

    def count_pieces(self) -> int:
        return self.count_points() * len(self._parts)

    def cases(self) -> Iterator[SweepCase]:
        numbers, remarks = itertools.count(1), (*self.base.unnamed_seas(), *self._on_idle_settings())
        for values in self.combinations():
            for tables, part in self._parts:
                yield SweepCase(next(numbers), values, tables, self.base.keys_for_seas, part, remarks)


class SweepRow(ResultRow):
    """Beside these keys it has each swept name, and those of the base kind's row unless the case failed."""

    model_config = ConfigDict(extra="allow")

    case: int
    status: str
    error: str | None
    checks: list[Any] = []  # typed by the base kind, in `SweepResult.swept`

    def identity(self) -> list[str]:
        return [N_("case {case}", case=self.case)]

    def typed_as(self, of_the_base: ResultRow) -> "SweepRow":
        """With the typed parts of the base kind's row in place of its plain ones."""
        return self.model_copy(update=of_the_base.fields())


@dataclass(frozen=True)
class Swept:
    """A row of a sweep, taken apart. `series` is the same for the rows that differ only in the swept `values`."""

    case: int
    values: dict[str, float]
    series: tuple[int, int]
    sea: str | None
    status: str
    row: Any  # the base kind's; or, where the case failed, a plain ResultRow


class SweepResult(Document):
    heading = N_("Parameter sweep")
    methods = (
        N_("Every case runs the base study with the same seed, so differences between cases come from their inputs."),
    )

    kind: Literal["sweep"]
    study: SweepStudy
    results: list[SweepRow]

    def taken_apart(self, rows: Iterable[SweepRow]) -> Iterator[tuple[SweepRow, Swept]]:
        """Each of these rows, and the same typed by the base kind."""
        row_type, names = result_class(self.study.base.kind).row_type(), self.study.names()
        for case, of_case in itertools.groupby(rows, lambda row: row.case):
            for place, row in enumerate(of_case):
                keys = dict(row)
                typed = row if row.status == "failed" else row_type.model_validate(keys)
                values, series = {name: keys[name] for name in names}, (self.study.place_of(case), place)
                yield row, Swept(case, values, series, keys.get("sea"), row.status, typed)

    @cached_property
    def swept(self) -> list[Swept]:
        """The rows, typed by the base kind."""
        return [found for _, found in self.taken_apart(self.results)]

    def checked_rows(self) -> list[SweepRow]:
        return [row.typed_as(found.row) for row, found in zip(self.results, self.swept, strict=True)]
