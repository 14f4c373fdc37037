"""The months' names in the languages of Europe, from the Unicode CLDR by way of Babel."""

import functools

from cvsim.inputs.cells import folded

# Not Croatian, whose listopad is October where the Czech and Polish one is November.
LANGUAGES = "en de de_AT fr es it pt nl sv da no fi pl cs sk sl hu ro bg el ru uk tr ca"
_ENGLISH = "january february march april may june july august september october november december"
_SPELLINGS = {"mrz": 3, "maerz": 3, "setiembre": 9}  # Excel's, and others that the CLDR lacks


def _with_abbreviations(names: dict[str, int]) -> dict[str, int]:
    """The first three or four letters stand for a name, unless two months share them."""
    months: dict[str, set[int]] = {}
    for name, month in names.items():
        for letters in (3, 4):
            months.setdefault(name[:letters], set()).add(month)
    return {start: min(found) for start, found in months.items() if len(found) == 1} | names


_IN_ENGLISH = _with_abbreviations({name: n for n, name in enumerate(_ENGLISH.split(), 1)})


@functools.cache
def _in_any_language() -> dict[str, int]:
    from babel import Locale

    names = {
        folded(name).replace("\u2019", " ").split()[-1].rstrip("."): month  # Catalan: de març
        for language in LANGUAGES.split()
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for month, name in Locale.parse(language).months[context][width].items()
    }
    return _with_abbreviations(names | _SPELLINGS)


def month_of(name: str) -> int | None:
    """From 1 for January."""
    name = folded(name).rstrip(".")
    if not name.isalpha():
        return None
    return _IN_ENGLISH.get(name) or _in_any_language().get(name)
