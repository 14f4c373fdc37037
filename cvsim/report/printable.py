"""What every kind of result can do."""

import os
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cvsim.report.layout import Table, as_text
from cvsim.report.records import Record, as_json, check_digits, check_format, render

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Text(str):
    """Shows its lines at a prompt, and not its escapes."""

    def __repr__(self) -> str:
        return str(self)


class Printable(ABC):
    @abstractmethod
    def _formatted(self, format: str, digits: int | None) -> str: ...

    def summary(self, format: str = "text", digits: int | None = None) -> str:
        """As "text", "markdown", "html", "latex", "csv" or "json".

        `digits` gives the decimals of statistics. CSV and JSON always keep every digit.
        """
        return _Text(self._formatted(check_format(format), check_digits(digits)))

    def to_json(self) -> str:
        return self.summary("json")

    def to_csv(self) -> str:
        return self.summary("csv")

    def to_latex(self) -> str:
        return self.summary("latex")

    def _repr_html_(self) -> str:
        return str(self.summary("html"))

    def __repr__(self) -> str:
        return self.summary().rstrip()


class Tabular(Printable):
    """Results of tests, which make one table for people, and tidy rows for programs."""

    @abstractmethod
    def _table(self, digits: int | None) -> Table: ...

    @abstractmethod
    def _rows(self) -> Sequence[Record]: ...

    @abstractmethod
    def _nested(self) -> object: ...

    @abstractmethod
    def _prepare(self) -> None:
        """Draw the robust p-values that a summary shows."""

    def _text(self, digits: int | None) -> str:
        return as_text(self._table(digits))

    def _formatted(self, format: str, digits: int | None) -> str:
        self._prepare()
        if format == "text":
            return self._text(digits)
        if format == "json":
            return as_json(self._nested())
        return render(format, lambda: [self._table(digits)], self._rows)

    def save(self, path: str | os.PathLike[str], digits: int | None = None) -> None:
        """Write a .xlsx, .docx, .tex, .md, .html, .txt, .csv or .json file."""
        from cvsim.report.saving import save_results

        save_results(self, path, check_digits(digits))


def saved(figure: "Figure", path: str | os.PathLike[str] | None) -> "Figure":
    from cvsim.report.plots.figure import save

    if path is not None:
        save(figure, path)
    return figure
