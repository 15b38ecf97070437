"""YAML files checked against typed models, with errors that name the file and the key."""

import difflib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from config.errors import SettingsError

DATA_DIR = Path(__file__).parent / "data"


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


M = TypeVar("M", bound=Model)


def read_yaml(path: Path) -> dict[str, Any]:
    try:
        document = yaml.safe_load(path.read_bytes())
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from error
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise SettingsError(f"{path}: not valid YAML: {' '.join(str(error).split())}") from error
    if not isinstance(document, dict | None):
        raise SettingsError(f"{path}: expected lines of the form 'key: value'")
    return document or {}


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
