"""YAML files checked against typed models, with errors that name the file and the key."""

import difflib
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from config.errors import SettingsError
from config.text import decode, warn_of_code_page

DATA_DIR = Path(__file__).parent / "data"
LARGEST_BYTES, DEEPEST_NESTING, MOST_VALUES = 1 << 20, 30, 50_000


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


M = TypeVar("M", bound=Model)


def _check_shape(text: str) -> None:
    """Before anything is built: deep nesting would exhaust the stack, and aliases of aliases the memory."""
    values, open_at, sizes = 0, list[tuple[int, str | None]](), dict[str | None, int]()
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.CollectionEndEvent):
            start, anchor = open_at.pop()
            sizes[anchor] = values - start
        elif isinstance(event, yaml.CollectionStartEvent):
            open_at.append((values, event.anchor))
        elif isinstance(event, yaml.AliasEvent) and any(event.anchor == anchor for _, anchor in open_at):
            raise ValueError(f"the alias {event.anchor} is part of itself")
        values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(open_at) > DEEPEST_NESTING:
            raise ValueError(f"it is nested beyond the limit of {DEEPEST_NESTING} levels")
        if values > MOST_VALUES:
            raise ValueError(f"with its aliases spelt out it is over the limit of {MOST_VALUES:,} values")


class _Loader(yaml.SafeLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        """YAML would let the last of two equal keys win in silence."""
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise ValueError(f"{key.value} is given twice, again on line {key.start_mark.line + 1}")
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def parse_yaml(text: str, origin: str) -> Any:
    """A user's text."""
    text = re.sub(r"[ \t]+", lambda space: space[0].expandtabs(4), text)  # YAML forbids tabs
    try:
        _check_shape(text)
        return yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError, LookupError, AttributeError, TypeError, OverflowError) as error:
        raise SettingsError(f"{origin}: not valid YAML: {' '.join(str(error).split())}") from error


def load_yaml(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_BYTES + 1)
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from error
    if path.is_relative_to(DATA_DIR) and yaml.__with_libyaml__:  # ten times as fast, but wild text crashes it
        return yaml.load(data, yaml.CSafeLoader)
    if len(data) > LARGEST_BYTES:
        raise SettingsError(f"{path}: it is over the limit of {LARGEST_BYTES >> 20} MB for a YAML file")
    warn_of_code_page(str(path), data)
    return parse_yaml(decode(data), str(path))


def read_yaml(path: Path) -> dict[str, Any]:
    document = load_yaml(path)
    if not isinstance(document, dict | None):
        raise SettingsError(f"{path}: expected lines of the form 'key: value'")
    return document or {}


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        both_sections = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both_sections else value
    return result


def _keys(part: dict[str, Any], schema: dict[str, Any], above: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    if "$ref" in part:
        yield from _keys(schema["$defs"][part["$ref"].rpartition("/")[2]], schema, above)
    for inner in (*part.get("anyOf", ()), part.get("items"), part.get("additionalProperties")):
        yield from _keys(inner, schema, above) if isinstance(inner, dict) else ()
    for key, inner in part.get("properties", {}).items():
        yield (*above, key)
        yield from _keys(inner, schema, (*above, key))


def _closest(model: type[Model], place: tuple[int | str, ...]) -> str | None:
    """A key of the same section if one is near; else one of another, with its section."""
    schema, wrong = model.model_json_schema(), str(place[-1]).lower()
    paths = list(_keys(schema, schema))
    own = {path[-1]: path[-1] for path in paths if path[:-1] == place[:-1]}
    anywhere = {path[-1]: ".".join(path) for path in reversed(paths)}
    for names, cutoff in ((own, 0.8), (anywhere, 0.95), (own, 0.6), (anywhere, 0.6)):
        if close := difflib.get_close_matches(wrong, names, n=1, cutoff=cutoff):
            return names[close[0]]
    return None


def without_empty_sections(document: Mapping[str, Any], model: type[Model]) -> dict[str, Any]:
    """A section whose keys are all commented out reads as null."""
    sections = {key for key, about in model.model_json_schema()["properties"].items() if "$ref" in about}
    return {key: value for key, value in document.items() if value is not None or key not in sections}


def validate(model: type[M], document: dict[str, Any], origin: str) -> M:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        problems = []
        for problem in error.errors():
            message = problem["msg"].removeprefix("Value error, ")
            if problem["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
                close = _closest(model, problem["loc"])
                message = "unknown key" + (f"; did you mean {close}?" if close else "")
            elif problem["type"] == "float_parsing" and re.fullmatch(r"-?\d+,\d+", str(problem["input"])):
                message = "write the number with a point, not a comma"
            problems.append(": ".join(filter(None, [".".join(map(str, problem["loc"])), message])))
        # Not chained: pydantic's own message repeats the input, which may hold a secret.
        raise SettingsError(f"{origin}: {'; '.join(problems)}") from None
