"""What the name of a column says about dates."""

import functools
import re
from typing import Literal

from cvsim.inputs.cells import folded

Role = Literal[
    "date", "time", "period", "year", "half", "quarter", "month", "week", "day", "hour", "minute",
    "second", "day of the year", "counter", "row",
]  # fmt: skip

_WORDS: dict[Role, str] = {
    "date": "date dates datetime timestamp datum dato fecha caldt yyyymmdd ymd дата",
    "time": "time zeit uhrzeit tijd tid tiempo temps heure hora ora unix epoch unixtime",
    "period": "period periods periode periodo perioden zeitraum yyyymm ym yq yearmonth yearmon "
    "yearqtr yearquarter yyyyq период",
    "year": "year years yr yyyy fy fyear jahr annee ano anno jaar ar rok vuosi год",
    "half": "half semester semestre halbjahr",
    "quarter": "quarter qtr quartal trimestre kwartaal kvartal kwartal квартал",
    "month": "month months mon mo mm monat mois mes mese maand manad maned miesiac mesic месяц",
    "week": "week yearweek yyyyww wk woche kw semaine semana settimana vecka uge неделя",
    "day": "day dd dy tag jour dia giorno dag dzien день",
    "day of the year": "doy dayofyear yday jday",
    "hour": "hour hr hh stunde",
    "minute": "minute minutes min",
    "second": "second seconds sec",
    "counter": "t obs n observation",
    "row": "index row rows rowid rownames rowname id level",
}
_ROLES = {folded(word): role for role, words in _WORDS.items() for word in words.split()}
# These may as well be a state, a unit or a ticker, so only the cells can show them to be dates.
_DOUBTFUL = re.compile(
    "ar|fy|ym|yq|half|mon|mo|mm|mes|wk|kw|dd|dy|tag|dia|dag|temps|tid|ora|dato|epoch"
)
_WHOLE_DATES = ("date", "time", "period", "year", "half", "quarter", "month", "week", "day")
_RANGES: dict[Role | None, tuple[int, int]] = {"half": (1, 2), "quarter": (1, 4), "month": (1, 13)}
_RANGES |= {"period": (1, 12), "week": (0, 53), "day": (1, 31), "day of the year": (1, 366)}
_RANGES |= {"hour": (0, 24), "minute": (0, 59), "second": (0, 59)}
_QUALIFIER = re.compile(
    r"obs(ervation)?|ref(erence)?|cal(endar)?|fiscal|financial|iso|sas|f|trad(e|ing)|time|local|"
    r"utc|gmt|unix|of|the|num(ber)?|no|ms|s|start|end(ing)?"
)
_STAMP = re.compile(
    r"updat|modif|releas|vintage|real ?time|download|retriev|creat|publi|extract|revis|expir|"
    r"maturity|aktualis|mise a jour"
)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])))


@functools.lru_cache(4096)
def role_of(name: str) -> Role | None:
    """What the whole name means: Year and fiscal_year are years, but '10 year yield' is not."""
    name = re.sub(r"\.\d+$|\s*[(\[].*", "", name[:200])  # pandas' Date.1, and Time (UTC)
    words = _words(name)
    if re.search(r"\d", name) and name != "level_0":
        return None
    if role := _ROLES.get("".join(words)):
        return None if name.lower() == "level" else role
    joined = re.fullmatch(r"(?:cal|sas|ref|f|time|observation)(\w+)", "".join(words))
    if joined and _ROLES.get(joined[1]) in _WHOLE_DATES:
        return _ROLES[joined[1]]
    if len(words) == 1 and re.fullmatch(r".*(?<!up)(?<!man)(?<!candi)(?<!vali)date", words[0]):
        return "date"  # qdate, tradedate
    own = [word for word in words if not _QUALIFIER.fullmatch(word)]
    if not own and "time" in words:
        return "time"
    return _ROLES.get(own[0]) if len(own) == 1 and _ROLES.get(own[0]) != "row" else None


@functools.lru_cache(4096)
def names_dates(name: str) -> bool:
    return role_of(name) in _WHOLE_DATES and not _DOUBTFUL.fullmatch("".join(_words(name)))


def mentions_dates(name: str) -> bool:
    return names_dates(name) or any(map(names_dates, _words(name)))


def fits(role: Role | None, text: str) -> bool:
    """Whether the text can be the number of a month, say, in a date that is split."""
    least, most = _RANGES.get(role, (1, 0))
    return re.fullmatch(r"\d{1,3}", text) is not None and least <= int(text) <= most


def names_a_stamp(name: str) -> bool:
    """Such as LAST UPDATE: a date, but not that of the observation."""
    return _STAMP.search(" ".join(_words(name))) is not None
