"""YAML files checked against typed models, with errors that name the file and the key."""

import difflib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from config.errors import SettingsError

DATA_DIR = Path(__file__).parent / "data"


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


M = TypeVar("M", bound=Model)


def load_yaml(path: Path) -> Any:
    try:
        # The C parser is ten times as fast, but wildly nested text crashes it: so for our own files only.
        fast = path.is_relative_to(DATA_DIR) and yaml.__with_libyaml__
        return yaml.load(path.read_bytes(), yaml.CSafeLoader if fast else yaml.SafeLoader)
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from error
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise SettingsError(f"{path}: not valid YAML: {' '.join(str(error).split())}") from error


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


def _known_keys(model: type[Model]) -> Iterator[str]:
    schema = model.model_json_schema()
    for part in (schema, *schema.get("$defs", {}).values()):
        yield from part.get("properties", {})


def validate(model: type[M], document: dict[str, Any], origin: str) -> M:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        problems = []
        for problem in error.errors():
            message = problem["msg"].removeprefix("Value error, ")
            if problem["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
                close = difflib.get_close_matches(str(problem["loc"][-1]), list(_known_keys(model)), n=1)
                message = "unknown key" + (f"; did you mean {close[0]}?" if close else "")
            problems.append(": ".join(filter(None, [".".join(map(str, problem["loc"])), message])))
        # Not chained: pydantic's own message repeats the input, which may hold a secret.
        raise SettingsError(f"{origin}: {'; '.join(problems)}") from None
