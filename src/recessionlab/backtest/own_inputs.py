"""Puts a user's series and recessions on the race's calendar of months and quarters."""

import warnings
from dataclasses import replace

import pandas as pd

from recessionlab import checks, data
from recessionlab.errors import InputError, RecessionlabWarning

_DAYS_OF_GRACE = 6  # a weekly series has its month's last value this close to the month's end


def tell(message: str) -> None:
    """Tell the user of a choice made for them, or of a doubt."""
    warnings.warn(message, RecessionlabWarning, stacklevel=4)


def monthly_or_quarterly(values: pd.Series, name: str, fill_gaps: bool) -> pd.Series:
    """A series over consecutive months or quarters."""
    periods = checks.as_periods(values.index)
    if not isinstance(periods, pd.PeriodIndex) or periods.freqstr.startswith("Y"):
        raise InputError(f"{name} must be dated by day, week, month or quarter")
    series = values.set_axis(periods).dropna()
    if series.empty:
        raise InputError(f"{name} has no values")
    if periods.freqstr[0] not in "MQ":
        tell(f"{name} is averaged by month")
        last_day = series.index[-1].asfreq("D")
        series = series.groupby(series.index.asfreq("M")).mean()
        if (last_day + _DAYS_OF_GRACE + 1).month == last_day.month:
            series = series.iloc[:-1]
    if series.index.is_unique and len(series):
        span = pd.period_range(series.index.min(), series.index.max())
        if gaps := checks.name_periods(span.difference(series.index)):
            if not fill_gaps:
                raise InputError(
                    f"{name} has no value in {gaps}; fill it in, or repeat the value before with "
                    "--fill-gaps (fill_gaps= in Python)"
                )
            tell(f"{name} repeats the value before in {gaps}")
        series = series.reindex(span).ffill()
    # A plain name keeps the user's column name from clashing with a parameter's.
    return checks.time_series(series, name).rename(name)


def quarterly_growth(values: pd.Series, fill_gaps: bool) -> pd.Series:
    """Growth rates over consecutive quarters."""
    growth = monthly_or_quarterly(values, "growth", fill_gaps)
    if growth.min() > 0:
        advice = "if these are levels, pass --levels (data.log_growth in Python)"
        if growth.diff().std() < 0.15 * growth.std():
            raise InputError(f"growth is never negative and moves like a level; {advice}")
        tell(f"growth is never negative; {advice}")
    if growth.index.freqstr != "M":
        return growth
    tell("monthly growth is summed over each whole quarter")
    return growth.groupby(growth.index.asfreq("Q")).sum(min_count=3).dropna()


def technical_recessions(growth: pd.Series, fewest_falls: int = 2) -> data.Chronology:
    """Runs of falling quarters as recessions, with each turn known when GDP first shows it."""
    falling, episodes = growth < 0, []
    for _, run in growth[falling].groupby((~falling).cumsum()):
        if len(run) >= fewest_falls:
            peak, trough = run.index[0] - 1, run.index[-1]
            end = None if trough == growth.index[-1] else trough.asfreq("M")
            known = [
                quarter.end_time.normalize() for quarter in (peak + fewest_falls + 1, trough + 2)
            ]
            episodes.append(data.Episode(peak.asfreq("M"), end, known[0], end and known[1]))
    return data.Chronology(tuple(episodes))


def in_months(chronology: data.Chronology) -> data.Chronology:
    """Widen recessions that are dated by the day to whole months."""
    return data.Chronology(
        tuple(
            replace(
                episode,
                peak=episode.peak and (episode.peak + 1).asfreq("M", "start") - 1,
                trough=episode.trough and episode.trough.asfreq("M"),
            )
            for episode in chronology.episodes
        )
    )
