"""How results show in a terminal and in a notebook."""

import base64
import html
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _core

# Longer lists are printed without their middle.
MOST_SHOWN = 30
SHOWN_DECIMALS = 6


class Picture(str):
    """The text of an SVG file, which a notebook shows as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)

    def _image(self) -> str:
        encoded = base64.b64encode(self.encode()).decode()
        return f'<img style="max-width: 100%" src="data:image/svg+xml;base64,{encoded}"/>'


class Inputs(NamedTuple):
    """What a call has read, and so no output may replace."""

    files: tuple[str, ...] = ()
    state: str | None = None

    def claim(self, path: str | os.PathLike[str]) -> _core.Output:
        return _core.Output(path, self.files, self.state)


def picture(svg: str, path: str | os.PathLike[str] | None, inputs: Inputs) -> Picture:
    """`svg`, which is also written to `path` if there is one."""
    if path is not None:
        inputs.claim(path).write(svg)
    return Picture(svg)


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]

    def _shown(self) -> list[list[str]]:
        half, rows = MOST_SHOWN // 2, self.rows
        if len(rows) > MOST_SHOWN:
            rows = [*rows[:half], ["..."] * len(self.columns), *rows[-half:]]
        return [[_printable(cell) for cell in row] for row in [self.columns, *rows]]

    def text(self) -> str:
        rows = self._shown()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join([self.title, *lines])

    def html(self) -> str:
        def line(row: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"

        head, *body = self._shown()
        lines = line(head, "th") + "".join(line(row, "td") for row in body)
        # The classes keep a notebook from setting labels between dollar signs as formulas.
        table = f'<table class="tex2jax_ignore mathjax_ignore">{lines}</table>'
        return f"<p>{html.escape(self.title)}</p>{table}"


def _printable(cell: object) -> str:
    cell = round(cell, SHOWN_DECIMALS) if isinstance(cell, float) else cell
    return "".join(sign if sign.isprintable() else " " for sign in str(cell))


class Tabular:
    def _table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    def to_frame(self) -> Any:
        """The same table as a pandas frame. Places count from 1."""
        import pandas

        table = self._table()
        return pandas.DataFrame(list(table.rows), columns=list(table.columns))
