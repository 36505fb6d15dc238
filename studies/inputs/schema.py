"""What every input table shares: strict types, suggestions for misspelt keys, and readable errors."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails, core_schema

from studies.errors import InputError, shown, suggestion
from studies.text.language import N_, clauses, joined

Model = TypeVar("Model", bound=BaseModel)

_MOST_PROBLEMS = 10


class Schema(BaseModel):
    """An immutable input table."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        unknown = [key for key in data if key not in cls.model_fields][:_MOST_PROBLEMS]
        if unknown:
            hints = {shown(key): suggestion(key, cls.model_fields) for key in unknown}
            raise InputError(clauses(*(N_("unknown key {key}: {hint}", key=key, hint=hints[key]) for key in hints)))
        return {key: _plain(value) for key, value in data.items()}


def _plain(value: Any) -> Any:
    """Lists and numbers for the tuples and numpy values that a Python caller may pass."""
    return list(value) if isinstance(value, tuple) else value.tolist() if hasattr(value, "tolist") else value


@dataclass(frozen=True)
class Within:
    """Annotates a number with its plausible range; `below`, `above` and `negative` name the likely slip."""

    lowest: float
    highest: float
    unit: str = ""
    below: str = ""
    above: str = ""
    negative: str = ""

    def check(self, value: float) -> float:
        """The value, or a ValueError."""
        if not self.lowest <= value <= self.highest:
            hint = self.negative if value <= 0 else self.below if value < self.lowest else self.above
            lowest, highest, unit = self.lowest, self.highest, self.unit and " " + N_(self.unit)
            limits = N_("must be between {lowest:g} and {highest:g}{unit}", lowest=lowest, highest=highest, unit=unit)
            raise InputError(clauses(limits, hint))
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.no_info_after_validator_function(self.check, handler(source))

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return handler(schema) | {"minimum": self.lowest, "maximum": self.highest}


def one_or_more(item: Any) -> BeforeValidator:
    """Lets a list field take a single value too."""
    return BeforeValidator(lambda v: v if isinstance(v, list) else [v], json_schema_input_type=item | list[item])


def _in_order(pair: list[float]) -> list[float]:
    if pair[0] > pair[1]:
        raise InputError("must be [lower, upper], in that order")
    return pair


Item = TypeVar("Item")
Bounds = Annotated[
    list[Item],
    Field(min_length=2, max_length=2),
    AfterValidator(_in_order),
    BeforeValidator(lambda value: value if isinstance(value, list) else [value, value]),
]
Probability = Annotated[float, Within(1e-9, 0.999, above=N_("write 5 % as 0.05"))]


def _problems(error: ErrorDetails) -> list[tuple[str, str]]:
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in error["loc"]).lstrip(".")
    value, kind, cause = error["input"], error["type"], error.get("ctx", {}).get("error")
    message = N_(str(cause) if isinstance(cause, ValueError) else error["msg"].replace("Input should", "should"))
    if isinstance(cause, InputError) and cause.problems:
        return [(_joined(key, inner), text) for inner, text in cause.problems]
    if kind == "missing":
        return [(key, N_("is missing; add it"))]
    if kind == "literal_error" and isinstance(value, str):
        choices = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        message = N_("is not known; {hint}", hint=suggestion(value, choices))
    elif kind == "literal_error":
        message = N_("should be {choices}", choices=error["ctx"]["expected"])
    elif kind in ("float_type", "int_type") and isinstance(value, str):
        message = N_("should be a number, with no quotes or unit")
    elif kind in ("model_type", "dict_type"):
        message = N_("should be a table of keys")
    is_table = isinstance(value, Mapping | BaseModel)
    return [(key, message if is_table else N_("{value} {problem}", value=shown(value), problem=message))]


def _joined(*keys: str) -> str:
    return ".".join(filter(None, keys))


def refusal(problems: Sequence[tuple[str, str]], source: str = "") -> InputError:
    """The error for (key, message) pairs found in `source`."""
    lines = (joined(": ", (source, key, N_(text))) for key, text in problems)
    message = joined("\n", lines)
    return InputError(message, problems)


def validate(model: type[Model], data: Any, source: str = "", context: Any = None) -> Model:
    """`data` as a `model`, or an InputError that lists what is wrong."""
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        problems = [problem for details in error.errors()[:_MOST_PROBLEMS] for problem in _problems(details)]
    raise refusal(problems, source)


def current_format(value: Any) -> Any:
    """Explains a file written by a later release."""
    if isinstance(value, int) and value > 1:
        raise InputError("is a later format than this release reads; upgrade caissonopt")
    return value


def _printable(text: str) -> str:
    if any(unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff" for character in text):
        raise InputError("must not contain control characters")
    if not text.strip():
        raise InputError("must not be blank")
    return unicodedata.normalize("NFC", text)


Format = Annotated[Literal[1], BeforeValidator(current_format)]
Name = Annotated[str, Field(max_length=120), AfterValidator(_printable)]
Note = Annotated[str, Field(max_length=1000), AfterValidator(_printable)]
