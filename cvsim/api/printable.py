"""What every kind of result can do."""

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Text(str):
    """Shows its lines at a prompt, and not its escapes."""

    def __repr__(self) -> str:
        return str(self)


class Printable:
    def _formatted(self, format: str) -> str:
        raise NotImplementedError

    def summary(self, format: str = "text") -> str:
        """As "text", "markdown", "html", "latex", "csv" or "json"."""
        return _Text(self._formatted(format))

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


def saved(figure: "Figure", path: str | os.PathLike[str] | None) -> "Figure":
    from cvsim.report.plots.figure import save

    if path is not None:
        save(figure, path)
    return figure
