"""The race's league table."""

import warnings
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from recessionlab import checks, scores
from recessionlab.errors import InputError, UndefinedScoreWarning
from recessionlab.scores.comparison import diebold_mariano, skill

LPS_CLIP = 0.001  # one certain miss would otherwise make the score infinite
_FEWEST_FOR_INFERENCE = 24  # three of the bootstrap's blocks
_COLUMNS = [
    *("method", "target", "horizon", "n", "qps", "lps", "auroc", "auprc"),
    *("skill", "skill_low", "skill_high", "dm_statistic", "dm_p_value"),
]


def _scored(forecasts: pd.DataFrame, without_year: int | None) -> pd.DataFrame:
    rows = forecasts.dropna(subset="outcome")
    if rows.empty:
        raise InputError("no forecast has a settled outcome yet, so there is nothing to score")
    if without_year is not None:
        first = pd.PeriodIndex(rows["origin"])
        last = first + rows["horizon"].to_numpy()
        kept = (last.year < without_year) | (first.year > without_year)
        if kept.all() or not kept.any():
            share = "no" if kept.all() else "every"
            raise InputError(f"cannot leave out {without_year}: {share} scored forecast touches it")
        rows = rows[kept]
    return rows


def _questions(
    rows: pd.DataFrame, methods: list[str]
) -> Iterator[tuple[dict[str, Any], pd.Series, pd.DataFrame]]:
    """For each target and horizon: those two, the outcomes, and a column for each method."""
    cases = [column for column in ("origin", "country") if column in rows]
    for (target, horizon), group in rows.groupby(["target", "horizon"], sort=False):
        paths = group.pivot(index=cases, columns="method", values="probability")
        paths = paths.reindex(columns=methods)
        if paths.isna().any(axis=None):
            raise InputError("every method must face the same origins")
        yield {"target": target, "horizon": horizon}, group.groupby(cases)["outcome"].first(), paths


def _misses_by_origin(outcome: pd.Series, paths: pd.DataFrame) -> pd.DataFrame:
    """Each origin's errors as one number, whose square is in proportion to the sum of theirs.

    Scored against zeros, these give the same skill as the forecasts themselves. Resampling them
    resamples time, with all countries together.
    """
    squares = (paths.sub(outcome, axis=0) ** 2).groupby(level="origin")
    return np.sqrt(squares.sum() / squares.size().max())


def _rows(
    outcome: pd.Series, paths: pd.DataFrame, benchmark: str, **resampling: int
) -> Iterator[dict[str, Any]]:
    misses, happened = _misses_by_origin(outcome, paths), outcome.to_numpy()
    zeros, reference = np.zeros(len(misses)), misses[benchmark].to_numpy()
    for method, path in paths.items():
        probability, miss = path.to_numpy(), misses[method].to_numpy()
        gain = skill(zeros, miss, reference, **resampling)
        row = {
            "method": method,
            "n": len(happened),
            "qps": scores.qps(happened, probability),
            "lps": scores.lps(happened, probability, clip=LPS_CLIP),
            "skill": gain.skill,
        }
        if np.ptp(happened):
            counts = scores.threshold_counts(happened, probability)
            row |= {"auroc": counts.auroc, "auprc": counts.auprc}
            if len(misses) >= _FEWEST_FOR_INFERENCE:
                test = diebold_mariano(zeros, miss, reference)
                row |= {"skill_low": gain.low, "skill_high": gain.high}
                row |= {"dm_statistic": test.statistic, "dm_p_value": test.p_value}
        yield row


def _methods(forecasts: pd.DataFrame, benchmark: str) -> list[str]:
    methods = list(dict.fromkeys(forecasts["method"]))
    checks.one_of(benchmark, "benchmark", methods)
    key = [
        name for name in ("method", "origin", "horizon", "target", "country") if name in forecasts
    ]
    if forecasts.duplicated(key).any():
        raise InputError("a method appears twice; give each entry its own name")
    return methods


def league(
    forecasts: pd.DataFrame,
    *,
    benchmark: str = "constant",
    without_year: int | None = None,
    block: int = 8,
    seed: int = 0,
) -> pd.DataFrame:
    """Score the result of `run`: one row for each method, target and horizon.

    `skill` is the share of the `benchmark`'s QPS that a method removes. It has a Diebold-Mariano
    test, and a 90% interval from resampling `block` quarters at a time with the given `seed`.
    `without_year` drops every forecast whose span, from origin to target, touches that year.

    The result of `run_panel` gets a last column, `country`. The rows ``all`` pool the countries,
    and resample time with all of them together, since recessions come in global waves.
    """
    methods, scored = _methods(forecasts, benchmark), _scored(forecasts, without_year)
    is_panel = "country" in scored
    parts = [("all", scored), *(scored.groupby("country", sort=False) if is_panel else ())]
    tables = []
    for country, part in parts:
        rows = [
            question | row
            for question, outcome, paths in _questions(part, methods)
            for row in _rows(outcome, paths, benchmark, block=block, seed=seed)
        ]
        table = pd.DataFrame(rows, columns=_COLUMNS)
        table = table.sort_values(["target", "horizon"], ascending=[False, True])
        tables.append(table.assign(country=country) if is_panel else table)
    table = pd.concat(tables, ignore_index=True)
    if table["skill_low"].isna().any():
        message = (
            "some scores are left empty: AUROC and the PRC area need both outcomes, and intervals "
            f"and tests also need {_FEWEST_FOR_INFERENCE} quarters"
        )
        warnings.warn(message, UndefinedScoreWarning, stacklevel=2)
    return table


def skill_bounds(
    forecasts: pd.DataFrame,
    *,
    benchmark: str = "constant",
    blocks: Iterable[int] = (4, 8, 16),
    seeds: Iterable[int] = (0, 1, 2),
) -> pd.DataFrame:
    """Skill, between the `lowest` and `highest` ends of its 90% intervals by every block and seed.

    A method is surely better than the `benchmark` only if `lowest` is above zero. Returns a row
    for each method, target and horizon. A panel's countries are pooled, as in `league`.
    """
    methods, choices, rows = _methods(forecasts, benchmark), list(product(blocks, seeds)), []
    for question, outcome, paths in _questions(_scored(forecasts, None), methods):
        misses = _misses_by_origin(outcome, paths)
        zeros, reference = np.zeros(len(misses)), misses[benchmark].to_numpy()
        for method in methods:
            miss = misses[method].to_numpy()
            gains, lows, highs = np.transpose(
                [skill(zeros, miss, reference, block=block, seed=seed) for block, seed in choices]
            )
            bounds = {"skill": gains[0], "lowest": lows.min(), "highest": highs.max()}
            rows.append({"method": method} | question | bounds)
    return pd.DataFrame(rows).sort_values(
        ["target", "horizon"], ascending=[False, True], ignore_index=True
    )
