"""A dynamic binary model at one set of parameters: inference, forecasts and simulation."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from recessionlab import checks
from recessionlab.checks import Array
from recessionlab.models import inference
from recessionlab.models.probit.paths import Event, path_probabilities
from recessionlab.scores.accuracy import constant_loglik, estrella

if TYPE_CHECKING:
    from recessionlab.models.probit.model import DynamicProbit


@dataclass(frozen=True, eq=False)
class ProbitResult:
    """What `DynamicProbit.fit` and `DynamicProbit.at` return.

    `converged` is None when the parameters were given, not estimated. Arguments named `cov`
    take ``"classical"`` (inverse Hessian) or ``"hac"`` (sandwich with Parzen weights).
    """

    model: "DynamicProbit" = field(repr=False)
    _values: Array = field(repr=False)
    converged: bool | None
    separated: bool

    @cached_property
    def _derivatives(self) -> tuple[float, Array, Array]:
        return self.model.likelihood.derivatives(self._values)

    @cached_property
    def _level_and_index(self) -> tuple[float, Array]:
        likelihood = self.model.likelihood
        lengths = np.array([len(likelihood.outcome)])
        centred = likelihood.to_centred(self._values[None], lengths)
        return centred[0, 0], likelihood.index(centred, lengths)[0]

    @property
    def params(self) -> pd.Series:
        """The parameters, by name."""
        return pd.Series(self._values, self.model.design.names, name="estimate", copy=True)

    @property
    def loglik(self) -> float:
        """The log-likelihood."""
        return self._derivatives[0]

    @property
    def nobs(self) -> int:
        """The number of periods in the likelihood."""
        return len(self._derivatives[1])

    @property
    def aic(self) -> float:
        """Akaike's criterion, -2 loglik + 2k."""
        return -2 * self.loglik + 2 * len(self._values)

    @property
    def bic(self) -> float:
        """Schwarz's criterion, -2 loglik + k log n."""
        return -2 * self.loglik + len(self._values) * float(np.log(self.nobs))

    @property
    def pseudo_r2(self) -> float:
        """Estrella's measure of fit against a constant probability."""
        outcome = self.model.design.outcome[-self.nobs :]
        return estrella(self.loglik, constant_loglik(outcome), self.nobs)

    @property
    def index(self) -> pd.Series:
        """The index in each period of the sample."""
        periods = self.model.design.periods
        return pd.Series(self._level_and_index[1], periods, name="index", copy=True)

    @property
    def fitted(self) -> pd.Series:
        """The probability of recession in each period, given the states before it."""
        return pd.Series(self.model.likelihood.link.cdf(self.index), name="probability")

    def covariance(self, cov: str = "hac", *, bandwidth: int | None = None) -> pd.DataFrame:
        """The covariance of the estimates. The default bandwidth is floor(4 (n/100)^(2/9))."""
        checks.one_of(cov, "cov", ("classical", "hac"))
        _, scores, hessian = self._derivatives
        if self.separated:
            matrix = np.full_like(hessian, np.nan)
        elif cov == "classical":
            matrix = inference.inverse_information(hessian)
        else:
            matrix = inference.sandwich(hessian, scores, bandwidth)
        return pd.DataFrame(matrix, self.model.design.names, self.model.design.names)

    def standard_errors(self, cov: str = "hac", *, bandwidth: int | None = None) -> pd.Series:
        """Standard errors; NaN where the likelihood has no proper maximum."""
        variances = np.diag(self.covariance(cov, bandwidth=bandwidth))
        return pd.Series(np.sqrt(variances), self.model.design.names, name="std_error")

    def wald_test(
        self, restrictions: str | Sequence[str] | Array, values: Any = 0.0, *, cov: str = "hac"
    ) -> inference.WaldTest:
        """Test that the named parameters, or the rows of a matrix times them, equal `values`."""
        return inference.wald_test(self.params, self.covariance(cov), restrictions, values)

    def summary(self, cov: str = "hac") -> inference.Summary:
        """The table of estimates and the measures of fit."""
        periods = self.model.design.periods[-self.nobs :]
        status = {
            True: "converged",
            False: "NOT CONVERGED" + (" (separation)" if self.separated else ""),
            None: "at given parameters",
        }[self.converged]
        return inference.Summary(
            f"Dynamic {self.model.link}, horizon {self.model.design.horizon}, "
            f"{periods[0]} to {periods[-1]} ({self.nobs} periods), {status}",
            inference.coefficient_table(self.params, self.standard_errors(cov)),
            f"Log-likelihood {self.loglik:.2f}, pseudo R2 {self.pseudo_r2:.3f}, "
            f"AIC {self.aic:.2f}, BIC {self.bic:.2f}; {cov} standard errors",
        )

    def _beyond(self, origins: Array, steps: int, event: Event, first_step: int = 1) -> Array:
        level, index = self._level_and_index
        outlook = self.model.design.outlook(
            np.tile(self._values, (len(origins), 1)),
            np.broadcast_to(index, (len(origins), len(index))),
            np.full(len(origins), level),
            origins,
            steps,
            self.model.likelihood.link,
        )
        return path_probabilities(outlook, event, first_step)

    def _from_origin(
        self, origin: Any, steps: int | None, event: Event, first_step: int = 1
    ) -> pd.Series:
        design = self.model.design
        steps = design.horizon if steps is None else checks.whole_number(steps, "steps")
        position = design.position(origin, "origin")
        values = self._beyond(np.array([position]), steps, event, first_step)[0]
        targets = [design.periods[position] + step for step in range(1, steps + 1)]
        return pd.Series(values, pd.Index(targets, name="target"), name="probability")

    def forecast(self, origin: Any = None, *, steps: int | None = None) -> pd.Series:
        """The probability of recession 1, ..., `horizon` periods after `origin`, by target date.

        `origin` is the last period whose state counts as known, by default the sample's last.
        Unknown states in between are summed over exactly. More `steps` than the horizon need
        predictors from after the origin, as when the state is published late.
        """
        return self._from_origin(origin, steps, "state")

    def hitting_probabilities(self, origin: Any = None, *, steps: int | None = None) -> pd.Series:
        """The probability that each period is the first one in recession after `origin`."""
        return self._from_origin(origin, steps, "first_recession")

    def onset_probability(
        self, origin: Any = None, *, steps: int | None = None, first_step: int = 1
    ) -> float:
        """The probability that a new recession starts `first_step` to `steps` periods ahead."""
        first_step = checks.whole_number(first_step, "first_step")
        return float(self._from_origin(origin, steps, "first_onset", first_step).sum())

    def forecasts(self, first_origin: Any, last_origin: Any = None) -> pd.DataFrame:
        """The `horizon`-step forecast from each origin, with these parameters throughout."""
        design = self.model.design
        origins = design.origins(first_origin, last_origin)
        periods = design.periods[origins].rename("origin")
        probability = self._beyond(origins, design.horizon, "state")[:, -1]
        return pd.DataFrame(
            {"target": periods + design.horizon, "probability": probability}, periods
        )

    def simulate(self, seed: int | np.random.Generator) -> pd.Series:
        """Draw a new history of states over the sample, given the predictors and the first lags."""
        design, likelihood = self.model.design, self.model.likelihood
        count = len(design.periods)
        base, loadings = design.effects(self._values[None], np.arange(count)[None])
        alpha = self._values[likelihood.first_alpha :]
        shocks = likelihood.link.quantile(np.random.default_rng(seed).uniform(size=count))
        states = list(design.state_at(np.arange(-design.longest_lag, 0)))
        level = self._level_and_index[0]
        indexes = [level] * len(alpha)
        for t in range(count):
            index = base[0, t] + sum(a * indexes[-lag] for lag, a in enumerate(alpha, start=1))
            index += sum(loading[0, t] * states[-lag] for lag, loading in loadings.items())
            indexes.append(level if t < likelihood.hold_back else index)
            states.append(indexes[-1] >= shocks[t])
        return pd.Series(np.array(states[-count:], dtype=int), design.periods, name="recession")
