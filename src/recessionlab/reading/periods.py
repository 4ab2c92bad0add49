"""A column of dates as periods: the century, the order of day and month, and the frequency."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from recessionlab.checks import Array
from recessionlab.errors import InputError
from recessionlab.reading.dates import Stamp
from recessionlab.reading.options import FREQUENCIES, Options, option, quoted

_EARLIEST_YEAR = 1940
_EPOCH = date(1970, 1, 1).toordinal()
_SHORTEST_MONTH = 25  # days between monthly dates, allowing for weekends and holidays


def periods_of(days: Array, frequency: str) -> pd.PeriodIndex:
    """The periods that hold `days`, which count from 1970."""
    return pd.PeriodIndex.from_ordinals(days, freq="D").asfreq(frequency).rename("period")


def frequency_of(days: Array, form: str = "D") -> str:
    """The frequency that the spacing of dates shows; never finer than they are written."""
    distinct = np.unique(days)
    if form in "QY" or len(distinct) < (2 if form == "D" else 3):
        return form
    if np.median(np.diff(distinct)) < _SHORTEST_MONTH:
        return "D"
    step = np.gcd.reduce(np.diff(periods_of(distinct, "M").asi8))
    return "M" if step % 3 or not step else "Q" if step % 12 else "Y"


def coverage(days: Array, form: str = "D") -> float:
    """The share of the periods from first to last that the dates fill."""
    ordinals = np.unique(periods_of(days, frequency_of(days, form)).asi8)
    if len(ordinals) < len(np.unique(days)):
        ordinals = np.unique(days)
    return len(ordinals) / float(ordinals[-1] - ordinals[0] + 1)


@dataclass
class Calendar:
    """Settles what the stamps of one column leave open. `place` says where a cell stands."""

    cells: list[str]
    stamps: list[Stamp]
    place: Callable[[int], str]
    options: Options
    notes: list[str]
    evenly_spaced: bool = True

    def resolve(self) -> tuple[Array, Array]:
        """The first day of each date, counted from 1970, and its form: D, M, Q or Y."""
        stamps = self._with_parts(self._with_centuries())
        days = self._days(stamps, self._day_first(stamps))
        return days, np.array([found.form.replace("either", "D") for found in stamps])

    def _cite(self, row: int) -> str:
        return f"{quoted(self.cells[row])} in {self.place(row)}"

    def _with_centuries(self) -> list[Stamp]:
        stamps = self.stamps
        if all(found.year >= 100 for found in stamps):
            return stamps
        if self.options.date_order == "ymd":
            stamps = [
                Stamp("D", s.major, s.minor, s.year) if s.form == "either" and s.year < 100 else s
                for s in stamps
            ]
        first = self.options.earliest_year or _EARLIEST_YEAR
        if self.options.earliest_year is None:
            self.notes.append(
                f"two-digit years were placed in {first} to {first + 99}; "
                f"to move them, give {option('earliest_year', 'YEAR')}"
            )
        return [
            s._replace(year=first + (s.year - first) % 100) if s.year < 100 else s for s in stamps
        ]

    def _with_parts(self, stamps: list[Stamp]) -> list[Stamp]:
        """Decide whether 2000:1 is a month or a quarter."""
        rows = [row for row, found in enumerate(stamps) if found.form == "part"]
        if not rows:
            return stamps
        parts, cell = {stamps[row].major for row in rows}, self.cells[rows[0]]
        padded = re.search(r"(?<!\d)0\d(?!\d)", cell) is not None
        several_years = len({stamps[row].year for row in rows}) > 1
        wraps = several_years and 4 in parts and self.evenly_spaced  # 2000:4 leads to 2001:1
        if max(parts) > 4:
            form = "M"
        elif self.options.frequency in ("M", "Q") and (wraps or not padded):
            form = self.options.frequency
        elif wraps:
            form = "M" if padded and ":" not in cell else "Q"
        else:
            form = "M" if padded or ":" not in cell else "Q"
            if form == "Q":
                self.notes.append(
                    f"{self._cite(rows[0])} was read as a quarter; "
                    f"if it is a month, give {option('frequency', 'M')}"
                )
        return [found._replace(form=form) if found.form == "part" else found for found in stamps]

    def _days(self, stamps: list[Stamp], day_first: bool) -> Array:
        days = np.empty(len(stamps), dtype=np.int64)
        for row, (form, year, month, day) in enumerate(stamps):
            if form == "Q":
                month = 3 * month - 2
            elif form == "either" and day_first:
                month, day = day, month
            try:
                days[row] = date(year, month, day).toordinal() - _EPOCH
            except ValueError:
                order = f" when the {'day' if day_first else 'month'} comes first"
                raise InputError(
                    f"{self._cite(row)} is not a date{order if form == 'either' else ''}"
                ) from None
        return days

    def _day_first(self, stamps: list[Stamp]) -> bool:
        rows = [row for row, found in enumerate(stamps) if found.form == "either"]
        if not rows or self.options.date_order in ("dmy", "mdy"):
            return self.options.date_order == "dmy"
        day_first = next((row for row in rows if stamps[row].major > 12), None)
        month_first = next((row for row in rows if stamps[row].minor > 12), None)
        if day_first is not None and month_first is not None and day_first != month_first:
            raise InputError(
                f"{self._cite(day_first)} has the day first but {self._cite(month_first)} "
                "the month; write all dates one way"
            )
        if day_first is not None or month_first is not None:
            return day_first is not None
        differing = [row for row in rows if stamps[row].major != stamps[row].minor]
        if not differing:
            return True
        verdict = self._likelier_order(stamps)
        if verdict is None and not re.match(r"\d+\.", self.cells[differing[0]]):
            raise InputError(
                f"{self._cite(differing[0])} could have the day or the month first; "
                f"give {option('date_order', 'dmy or mdy')}"
            )
        return verdict is not False  # dates with points have the day first by convention

    def _likelier_order(self, stamps: list[Stamp]) -> bool | None:
        """1/1/1959, 2/1/1959 ... are months, not the first twelve days of every January."""
        if not self.evenly_spaced:
            firsts = [{found.major for found in stamps}, {found.minor for found in stamps}]
            return firsts[0] == {1} if {1} in firsts and len(stamps) > 2 else None
        dmy, mdy = self._days(stamps, True), self._days(stamps, False)
        if periods_of(dmy, frequency_of(dmy)).equals(periods_of(mdy, frequency_of(mdy))):
            return True
        filled = coverage(dmy), coverage(mdy)
        if max(filled) >= 0.6 and min(filled) <= max(filled) / 2 and len(set(dmy)) > 2:
            return filled[0] > filled[1]
        return None


def at_one_frequency(
    days: Array, forms: Array, observed: Array, options: Options, notes: list[str]
) -> tuple[Array, pd.PeriodIndex]:
    """Which rows to keep, and their periods. Of mixed rows, the finest with values are kept."""
    present = [form for form in FREQUENCIES if (observed & (forms == form)).any()]
    wanted = options.frequency
    form = wanted if wanted in present else present[0]
    if wanted and list(FREQUENCIES).index(wanted) < list(FREQUENCIES).index(form):
        raise InputError(f"the dates are {FREQUENCIES[form]}, not {FREQUENCIES[wanted]}")
    kept = forms == form
    if len(present) > 1 and wanted != form:
        others = " and ".join(FREQUENCIES[other] for other in present if other != form)
        notes.append(
            f"kept the {FREQUENCIES[form]} rows and left out {(observed & ~kept).sum()} {others}; "
            f"for those, give {option('frequency', present[1])}"
        )
    if wanted and wanted != form:
        kept &= observed  # a quarterly series may sit in a monthly table
    return kept, periods_of(days[kept], wanted or frequency_of(days[kept], form))
