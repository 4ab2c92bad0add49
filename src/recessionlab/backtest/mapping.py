"""From a method's own output to probabilities of the race's two targets."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from recessionlab.backtest.information import HORIZONS, TARGETS, Information, rows_at_origins
from recessionlab.checks import Array
from recessionlab.errors import InputError
from recessionlab.models.shrunk_probit import shrunk_probit

_FEWEST_ORIGINS = 12
_ROWS, _COLUMNS = pd.Index(HORIZONS, name="horizon"), pd.Index(TARGETS)


def answer(state: Any, onset: Any) -> pd.DataFrame:
    """An entry's answer: both targets' probabilities at each horizon."""
    return pd.DataFrame(np.column_stack([state, onset]), _ROWS.view(), _COLUMNS.view())


def as_index(probability: pd.Series) -> pd.Series:
    """Put a probability, held between 1% and 99%, on the probit's scale."""
    return pd.Series(ndtri(probability.to_numpy().clip(0.01, 0.99)), probability.index)


def calibrate(known: Information, signal: Any) -> pd.DataFrame:
    """Map a signal to both targets by the race's one rule: a probit on its own track record.

    For each target and horizon, the outcomes settled so far are regressed on the signal as it
    stood at each past origin, and the fit is read off at today's signal. Slopes are shrunk a
    little (see `shrunk_probit`), and an onset's probability cannot fall as the horizon grows.

    `signal` is a monthly or quarterly series or table that ends with its latest known value, or
    a function that makes one from a column of `known.outcomes`.
    """
    outcomes = known.outcomes
    if callable(signal):
        signals = np.array([at_origins(known, signal(column)) for _, column in outcomes.items()])
    else:
        signals = np.tile(at_origins(known, signal), (outcomes.shape[1], 1, 1))
    return calibrate_each(known, signals)


def at_origins(known: Information, signal: pd.Series | pd.DataFrame) -> Array:
    """A signal's value at each origin of `known.outcomes`: (origins, columns), NaN if none."""
    count = len(known.outcomes)
    values = signal.to_numpy(dtype=float).reshape(len(signal), -1)[rows_at_origins(signal)][-count:]
    return np.vstack([np.full((count - len(values), values.shape[1]), np.nan), values])


def calibrate_each(known: Information, signals: Array) -> pd.DataFrame:
    """`calibrate`, given one array from `at_origins` for each column of `known.outcomes`."""
    present: Any = np.isfinite(signals).all(axis=(0, 2))
    if not present[-1]:
        raise InputError("the signal's latest value is missing")
    record = known.outcomes.to_numpy()[present].T
    if (~np.isnan(record)).sum(axis=1).min() < _FEWEST_ORIGINS:
        raise InputError(f"the signal needs {_FEWEST_ORIGINS} past quarters with settled outcomes")
    state, onset = shrunk_probit(record, signals[:, present])[:, -1].reshape(len(TARGETS), -1)
    return answer(state, np.maximum.accumulate(onset))


def chain_targets(
    now: float, enter: Array, stay: Array, periods_a_quarter: int = 1
) -> tuple[Array, Array]:
    """By quarter ahead, the chances of recession and of an onset so far, under a two-state chain.

    The chain is in recession at the origin with chance `now`. `enter` and `stay` give, for each
    later period, the chance of recession following an expansion and following a recession.
    """
    states, onsets, first_onsets = [], [], []
    expansion_without_onset, recession_without_onset = 1 - now, now
    for chance_in, chance_on in zip(enter, stay, strict=True):
        onsets.append((1 - now) * chance_in)
        first_onsets.append(expansion_without_onset * chance_in)
        now = now * chance_on + onsets[-1]
        states.append(now)
        expansion_without_onset += recession_without_onset * (1 - chance_on) - first_onsets[-1]
        recession_without_onset *= chance_on
    state, onset, first = np.reshape([states, onsets, first_onsets], (3, -1, periods_a_quarter))
    # A quarter is in recession if its first period is, or if one starts in a later period.
    return np.minimum(state[:, 0] + onset[:, 1:].sum(axis=1), 1), first.sum(axis=1).cumsum()


def from_chain(now: float, enter: Array, stay: Array, periods_a_quarter: int = 1) -> pd.DataFrame:
    """An entry's answer from a chain that runs four quarters ahead; see `chain_targets`."""
    return answer(*chain_targets(now, enter, stay, periods_a_quarter))
