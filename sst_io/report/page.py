"""The page, from plain parts. All text is escaped, and the page's own policy lets nothing load or run."""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

from jinja2 import Environment, StrictUndefined

NO_VALUE, MINUS = "\u2013", "\u2212"


@dataclass(frozen=True)
class Figure:
    title: str
    png: bytes
    caption: str = ""

    @property
    def address(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.png).decode()


@dataclass(frozen=True)
class Table:
    """The first `text_columns` are text; the rest are figures."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]
    text_columns: int = 1
    caption: str = ""


@dataclass(frozen=True)
class Section:
    """`folds` are shut until they are opened."""

    title: str
    text: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    folds: Sequence["Section"] = ()

    @property
    def has_content(self) -> bool:
        return bool(
            self.figures or any(table.rows for table in self.tables) or any(fold.has_content for fold in self.folds)
        )


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    simulated: Sequence[str]  # what is
    headlines: Sequence[tuple[str, str]]
    sections: Sequence[Section] = field(default_factory=list)


def number(value: float, spelling: str = ".2f") -> str:
    return NO_VALUE if math.isnan(value) else format(value, spelling).replace("-", MINUS)


def signed(value: float) -> str:
    return number(value, "+z.2f")


def interval(ends: tuple[float, float], spelling: str = "z.2f") -> str:
    return NO_VALUE if math.isnan(ends[0]) else f"{number(ends[0], spelling)} to {number(ends[1], spelling)}"


def page_html(page: Page) -> bytes:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    return template.render(page=page, version=version("sstflow")).encode(errors="backslashreplace")
