"""What a chapter takes as given: loaded from `data/inputs`, and checked before use."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from random import Random
from typing import Annotated, Any, ClassVar, Self

import yaml
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from analysis import paths
from analysis.errors import InputError, unknown_name
from analysis.lesson import current_lesson, missing_parameter, misspelt_parameter
from analysis.valuation.units import parse_ratio

_SafeLoader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # the first is ten times as fast


def _read_number(value: Any) -> Any:
    if isinstance(value, bool):
        raise InputError(f"a number is needed, not {str(value).lower()}")
    return value


def _read_rate(value: Any) -> Any:
    return parse_ratio(value) if isinstance(_read_number(value), str | int | float) else value


def _read_path(value: Any) -> Any:
    if not isinstance(value, str | Path):
        return value
    try:
        path = Path(value).expanduser()
        if path.is_file():
            return str(path)
    except (OSError, RuntimeError):  # a name too long, or an unknown ~user
        pass
    raise InputError(f"there is no file {str(value)!r}. Check the path, or leave it out.")


ExistingFile = Annotated[str, BeforeValidator(_read_path)]
Currency = Annotated[str, AfterValidator(lambda code: code.upper())]
Real = Annotated[float, BeforeValidator(_read_number)]
Count = Annotated[int, BeforeValidator(_read_number)]
Ratio = Annotated[float, BeforeValidator(_read_rate)]
"""A rate or a share, within ±100%, written `0.05`, `5%`, `50‰` or `500bp`."""
Draw = Callable[[float, float, float], float]


class Checked(BaseModel):
    """A frozen group of inputs that refuses unknown names and numbers that are not finite."""

    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_names(cls, values: Any) -> Any:
        for name in values if isinstance(values, Mapping) else ():
            if name not in cls.model_fields:
                raise unknown_name("parameter", str(name), cls.model_fields)
        return values


class ChapterInputs(Checked):
    """The parameters of one chapter. Each field is a name in its papermill cell."""

    chapter: ClassVar[str]

    variant: Count = Field(default=0, ge=0)
    """Any number but 0 gives the exercises other figures. It changes nothing in the lesson."""

    @classmethod
    def published(cls) -> Self:
        """The inputs in `data/inputs`: for a replication, those of the source."""
        parameters = input_file(cls.chapter)["parameters"]
        try:
            return cls.checked(parameters)
        except InputError as error:
            raise InputError(f"data/inputs/{cls.chapter}.yml: {error}") from None

    @classmethod
    def checked(cls, values: Mapping[str, Any]) -> Self:
        """Inputs from the values that `values` holds, or an error that names what is wrong."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise InputError(_describe(error)) from None

    @classmethod
    def collected(cls, namespace: Mapping[str, Any]) -> Self:
        """Inputs from a notebook's variables, once its parameters cell has run."""
        lesson = current_lesson(namespace)
        for name in lesson.strangers if lesson else ():
            raise misspelt_parameter(name, cls.model_fields)
        # The notebooks of earlier releases have no `variant` and no `layout`.
        for name in sorted(cls.model_fields.keys() - namespace.keys() - {"variant", "layout"}):
            for misspelt in get_close_matches(name, namespace.keys() - cls.model_fields, 1, 0.85):
                raise misspelt_parameter(misspelt, [name])
            raise missing_parameter(name)
        given = {name: namespace[name] for name in cls.model_fields if name in namespace}
        inputs = cls.checked(given)
        if isinstance(namespace, dict):
            namespace.update(_with_numbers(given, inputs.model_dump()))
        if lesson:
            lesson.parameters = set(cls.model_fields)
            lesson.keep_parameters(inputs)
        return inputs

    def changed(self, **changes: Any) -> Self:
        """A checked copy with some parameters replaced."""
        return self.checked(dict(self) | changes)

    @property
    def as_published(self) -> bool:
        """Whether these are the inputs in `data/inputs`, so that print can be compared."""
        return self.model_dump() | {"variant": 0} == self.published().model_dump()

    def vary(self, label: str, published: float, low: float, high: float, step: float) -> float:
        """A figure in an exercise: the published one, unless `variant` asks for another."""
        if self.variant == 0:
            return published
        return drawer(f"{self.chapter} {self.variant} {label}")(low, high, step)


def drawer(seed: str) -> Draw:
    """A function that draws from `low`, `low + step` and so on up to `high`, each as often."""
    uniform = Random(seed).random  # the one method whose numbers every Python repeats

    def draw(low: float, high: float, step: float) -> float:
        choices = round((high - low) / step) + 1
        return round(low + int(uniform() * choices) * step, 10)

    return draw


def _with_numbers(given: Any, checked: Any) -> Any:
    """`given`, with each `"5%"` replaced by the number that it was read as."""
    if isinstance(given, dict) and isinstance(checked, dict):
        return {key: _with_numbers(value, checked.get(key)) for key, value in given.items()}
    if isinstance(given, list | tuple) and isinstance(checked, list | tuple):
        return list(map(_with_numbers, given, checked)) if len(given) == len(checked) else given
    return checked if isinstance(checked, int | float) and not isinstance(given, int) else given


def input_file(chapter: str) -> dict[str, Any]:
    """A chapter's `parameters`, and its notes on inputs that are `inferred` or `unpublished`."""
    path, name = paths.DATA / "inputs" / f"{chapter}.yml", f"data/inputs/{chapter}.yml"
    if not path.is_file():
        raise InputError(f"There is no {name}. Put the inputs there, under `parameters`.")
    try:
        document = deepcopy(_parsed(path.read_text(encoding="utf-8")))
    except yaml.YAMLError as error:
        raise InputError(f"{name} is malformed: {error}") from None
    if not isinstance(document, dict) or "parameters" not in document:
        raise InputError(f"{name} lacks the key `parameters`. Put the inputs under it.")
    notes: dict[str, Any] = {"inferred": {}, "unpublished": {}}
    # A study may add keys of its own, so only a near miss of ours is taken for a mistake.
    for key in map(str, document):
        if key not in notes and get_close_matches(key, notes, cutoff=0.8):
            raise InputError(f"{name}: {unknown_name('key', key, notes)}")
    return notes | document


@lru_cache(maxsize=16)
def _parsed(text: str) -> Any:
    return yaml.load(text, _SafeLoader)


def _describe(error: ValidationError) -> str:
    problem = error.errors()[0]
    place = ".".join(str(part + 1 if isinstance(part, int) else part) for part in problem["loc"])
    if problem["type"] == "value_error":
        message = str(problem["ctx"]["error"])
    elif problem["type"] == "missing" or problem["input"] is None:
        message = "a value is needed."
    else:
        message = f"{problem['msg'].replace('Input should', 'it must')}, got {problem['input']!r}."
    return f"Parameter {place}: {message}" if place else message
