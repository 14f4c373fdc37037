"""A figure that can bear significance stars."""

from typing import Self, TypeGuard

MOST_STARS = 3


class Number(str):
    """A figure as it is printed. It keeps its value for spreadsheets, and its stars for setting."""

    value: float
    digits: int
    stars: int | None  # None in a column that has no stars

    def __new__(cls, value: float, digits: int, stars: int | None = None) -> Self:
        number = super().__new__(cls, f"{value:z.{digits}f}" + "*" * (stars or 0))
        number.value, number.digits, number.stars = value, digits, stars
        return number


def is_starred(cell: str) -> TypeGuard[Number]:
    """Whether it stands in a column of stars, though it may have earned none."""
    return isinstance(cell, Number) and cell.stars is not None


def aligned(cell: str) -> str:
    """With room for the stars that it lacks, so that decimal points line up."""
    return cell + " " * (MOST_STARS - cell.count("*")) if is_starred(cell) else cell
