"""The Monte Carlo study of Tables 1-5."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from recessionlab import checks
from recessionlab.cache import cached
from recessionlab.checks import Array
from recessionlab.files import DATA_FOLDER
from recessionlab.models.persistence import simulate_persistence
from recessionlab.models.persistence.batched import maximise
from recessionlab.papers.huang.probit import fit_probits, scoring_probit

PARAMETERS = ["beta0", "beta1", "beta2", "pi"]
DESIGNS = {
    1: (-2.0, 1.0, 2.5, 0.10),
    2: (3.0, -0.5, 1.0, 0.11),
    3: (3.5, 5.0, -2.0, 0.12),
    4: (-0.3, -2.8, -1.4, 0.13),
    5: (2.6, 1.2, 0.5, 0.14),
}
REPLICATIONS = 100
STATED_LENGTH, MATCHING_LENGTH = 100, 1000
SEED = 2013  # the year of the thesis, which gives no seed
LARGEST_COEFFICIENT = 25  # five times the largest true value; beyond it a fit has broken down


class Draws(NamedTuple):
    """One draw of the two covariates, the true persistence, and the histories that share them."""

    covariates: Array
    theta: Array
    histories: list[Array]


def draws(design: int, length: int, seed: int = SEED) -> Draws:
    """Simulate a design's replications, each of `length` moves."""
    checks.one_of(design, "design", DESIGNS)
    constant, *slopes, pi = DESIGNS[design]
    generator = np.random.default_rng([seed, design, checks.whole_number(length, "length", 5)])
    covariates = generator.normal(0.5, 1, (length, 2))
    theta = special.expit(constant + covariates @ slopes)
    histories = [simulate_persistence(theta, pi, generator) for _ in range(REPLICATIONS)]
    return Draws(covariates, theta, histories)


def replications(
    design: int, length: int, seed: int = SEED, *, probit: bool = False
) -> pd.DataFrame:
    """The estimates in each usable replication, of the persistence model or of a `probit`.

    A replication is left out if its state never changes, or if its fit has no finite maximum
    or a coefficient beyond `LARGEST_COEFFICIENT`.
    """
    return _replications(design, length, seed, probit)


@cached
def _replications(design: int, length: int, seed: int, probit: bool) -> pd.DataFrame:
    covariates, _, histories = draws(design, length, seed)
    states = np.array(histories)
    # Row t of the covariates governs the move into t + 1, so the probit skips the first state.
    states = states[:, 1:] if probit else states
    numbers = np.flatnonzero(np.ptp(states, axis=1))
    if probit:
        estimates, converged = fit_probits(states[numbers], covariates)
    else:
        found = maximise(states[numbers], np.column_stack([np.ones(length), covariates]))
        estimates, converged = np.column_stack([found.beta, found.pi]), found.converged
    table = pd.DataFrame(estimates, numbers, PARAMETERS[: estimates.shape[1]])
    return table[converged & (np.abs(estimates).max(axis=1) <= LARGEST_COEFFICIENT)]


def printed_study(design: int, length: int = MATCHING_LENGTH, seed: int = SEED) -> pd.DataFrame:
    """A table by the conventions that match the print.

    The model's errors are those of a mean over replications. The probit is a single fit to the
    true persistence, not to the states.
    """
    estimates = replications(design, length, seed)
    covariates, theta, _ = draws(design, length, seed)
    coefficients, errors = scoring_probit(theta, covariates)
    columns = {
        "hmm": estimates.mean(),
        "hmm_se": estimates.std() / np.sqrt(REPLICATIONS),
        "probit": pd.Series(coefficients, PARAMETERS[:3]),
        "probit_se": pd.Series(errors, PARAMETERS[:3]),
    }
    return pd.DataFrame(columns)


def described_study(design: int, seed: int = SEED) -> pd.DataFrame:
    """A table as the text describes it: both models' means and spreads on 100 simulated states."""
    columns: dict[str, pd.Series] = {}
    for name in ("hmm", "probit"):
        estimates = replications(design, STATED_LENGTH, seed, probit=name == "probit")
        columns |= {name: estimates.mean(), f"{name}_se": estimates.std()}
    return pd.DataFrame(columns)


def written_study(design: int) -> pd.DataFrame:
    """A table by Appendix A as it stands: 100 periods, and errors that are plain spreads."""
    table = printed_study(design, STATED_LENGTH)
    return table.assign(hmm_se=replications(design, STATED_LENGTH).std())


def simulation_spread() -> pd.DataFrame:
    """How each cell of Tables 1-5 varies over 60 seeds: its mean, std, min and max.

    These come from a separate implementation of `printed_study`, and serve only as a yardstick.
    """
    path = DATA_FOLDER / "published" / "huang_simulation_spread.csv"
    return pd.read_csv(path, dtype={"table": str}, index_col=["table", "row", "column"])
