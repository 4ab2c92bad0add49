"""The thesis's main claims, each judged by a stated rule.

On the thesis's sample we use the model as Chapter 3 defines it. The bundled stock returns end in
2012, so on later data the yield spread is the only covariate.
"""

import numpy as np
import pandas as pd
from scipy import special

from recessionlab import data
from recessionlab.cache import cached
from recessionlab.models import DynamicProbit, PersistenceModel, PersistenceResult
from recessionlab.papers.cell import Claim, Verdict
from recessionlab.papers.huang import sample, simulation, tables
from recessionlab.papers.huang.claims import interval_misses, table_17_deviances
from recessionlab.papers.huang.probit import scoring_probit
from recessionlab.papers.huang.sample import END, FULL, NULL

_ALARM = 0.25  # the thesis's threshold
_SMALL_BIAS = 0.25  # of a true value, or of 1 if that is larger
_SAME_CURVE = 0.02  # the ledger's default tolerance for a probability

Judged = tuple[Verdict, str]


def _later_forecasts(state: pd.Series, spread: pd.Series) -> pd.DataFrame:
    """Each month after the thesis's sample, forecast by models frozen at its end."""
    frozen = PersistenceModel(state.loc[:END], spread).fit().params
    announced = data.nber().as_announced(state.index)
    columns = {
        "known": PersistenceModel(state, spread).at(frozen).fitted,
        "announced": PersistenceModel(announced, spread).at(frozen).fitted,
        "probit": DynamicProbit(state.loc[:END], spread).fit().apply(state, spread).fitted,
    }
    return pd.DataFrame(columns).loc[pd.Period(END) + 1 :]


def _beats_probit(known: float, announced: float, probit: float, naive: float) -> Judged:
    """Holds if it wins even on the state as announced; qualified if only on the true state."""
    return Verdict.of(max(known, announced) < probit, partly=known < probit), (
        f"SSE {known:.2f} against the probit's {probit:.2f}; repeating last month's state gives "
        f"{naive:.2f}. On the state as the NBER had announced it, the model gives {announced:.2f}."
    )


def _captures(probability: pd.Series, state: pd.Series) -> Judged:
    """Holds if every recession month has an alarm; qualified if only first months lack one."""
    inside = probability[state.loc[probability.index] == 1]
    missed = inside[inside < _ALARM]
    only_first = (state.shift().loc[missed.index] == 0).all()
    misses = ", ".join(f"{month} gets {value:.1%}" for month, value in missed.items())
    return Verdict.of(missed.empty, partly=only_first), (
        f"Above {_ALARM:.0%} in {len(inside) - len(missed)} of {len(inside)} recession months"
        + (f"; {misses}." if misses else ".")
        + (" That is the first month." if len(missed) == 1 and only_first else "")
    )


def _finds_share(fit: PersistenceResult) -> Judged:
    """Holds if pi's 95% interval lies within half the observed share; qualified if it covers it."""
    share, (lower, upper) = fit.model.outcome.mean(), fit.conf_int().loc["pi"]
    return Verdict.of(share / 2 < lower < share < upper < 1.5 * share, lower < share < upper), (
        f"π is {fit.params['pi']:.3f} against an observed {share:.3f}, with a 95% interval from "
        f"{lower:z.2f} to {upper:.2f}."
    )


def _null_is_best(criteria: pd.DataFrame) -> Judged:
    """Holds if AICc and BIC both choose no covariate; qualified if one does."""
    margins = criteria.drop(NULL).min() - criteria.loc[NULL]
    return Verdict.of((margins > 0).all(), partly=(margins > 0).any()), (
        f"The best rival's AICc less the null's is {margins['aicc']:.2f}, and its BIC less the "
        f"null's {margins['bic']:.2f}."
    )


def _spread_matters(p_value: float, detail: str) -> Judged:
    """Holds if the spread improves on the null at 5%; qualified at 10%."""
    evidence = f"Against the null, the spread has a p-value of {p_value:.2f} {detail}."
    return Verdict.of(p_value < 0.05, partly=p_value < 0.1), evidence


def _recovered(length: int) -> tuple[bool, str]:
    """Whether nearly all fits are usable and their means are near the truth."""
    fits = {design: simulation.replications(design, length) for design in simulation.DESIGNS}
    truth = np.array(list(simulation.DESIGNS.values()))
    means = np.array([table.mean() for table in fits.values()])
    bias = (np.abs(means - truth) / np.maximum(np.abs(truth), 1)).max()
    usable = sum(map(len, fits.values())) / (len(fits) * simulation.REPLICATIONS)
    evidence = f"{usable:.0%} of fits are usable and the largest bias is {bias:.0%}"
    return usable > 0.95 and bias < _SMALL_BIAS, evidence


def _estimator_works() -> Judged:
    """Holds at the stated length; qualified if only at the length that matches the print."""
    stated, short = _recovered(simulation.STATED_LENGTH)
    matching, long = _recovered(simulation.MATCHING_LENGTH)
    evidence = f"With 1,000 periods, {long}. With the stated 100, {short}."
    return Verdict.of(stated, partly=matching), evidence


def _probit_is_biased() -> Judged:
    """Holds if its curve is wrong too; qualified if only its coefficients miss."""
    gaps = []
    for design in simulation.DESIGNS:
        covariates, theta, _ = simulation.draws(design, simulation.MATCHING_LENGTH)
        constant, *slopes = scoring_probit(theta, covariates)[0]
        gaps.append(np.abs(special.ndtr(constant + covariates @ slopes) - theta).mean())
    misses = interval_misses("probit")
    most_miss = misses.mean() > 0.5
    return Verdict.of(most_miss and max(gaps) > _SAME_CURVE, partly=most_miss), (
        f"{misses.sum()} of {len(misses)} printed intervals miss, but the true values are on a "
        f"logit's scale. The probit's probabilities are off by at most {max(gaps):.3f} on average."
    )


@cached
def verdicts() -> list[Claim]:
    """The thesis's main claims, judged on its own sample and on data to 2026."""
    results = tables.results()["value"]
    then = results.xs("described", level="method").unstack()
    sse = then["sse"]
    tested = sample.forecasts(FULL, sample.model(FULL).fit().params)["probability"]
    naive = sample.sse(sample.recession().shift().loc[tested.index])
    by_program = results.xs(("printed", "neg2loglik"), level=["method", "quantity"])
    program_p = special.chdtrc(1, by_program[NULL] - by_program["w"])

    spread = data.term_spread("M")
    state = data.nber().indicator(spread.index)
    later = _later_forecasts(state, spread).assign(naive=state.shift())
    later_sse = (later.sub(state.loc[later.index], axis=0) ** 2).sum()
    fit = PersistenceModel(state, spread).fit()
    null = fit.model.keeping([]).fit()
    criteria = {"aicc": [null.aicc, fit.aicc], "bic": [null.bic, fit.bic]}
    return [
        Claim(
            "The model forecasts next month's state better than the standard probit.",
            "Table 7",
            *_beats_probit(sse[FULL], then["announced_sse"][FULL], sse["probit"], naive),
            *_beats_probit(*later_sse[["known", "announced", "probit", "naive"]]),
        ),
        Claim(
            "It captures the whole of a recession.",
            "Section 6.1",
            *_captures(tested, state),
            *_captures(later["known"], state),
        ),
        Claim(
            "It estimates the long-run share of recession accurately.",
            "Chapter 7",
            *_finds_share(sample.model(NULL).fit()),
            *_finds_share(null),
        ),
        Claim(
            "Statistically, the model with no covariates is the best.",
            "Table 17",
            *_null_is_best(then.loc[table_17_deviances().index, ["aicc", "bic"]]),
            *_null_is_best(pd.DataFrame(criteria, [NULL, "spread"])),
        ),
        Claim(
            "Model selection shows the yield spread to be the dominant predictor.",
            "Table 11, Chapter 7",
            *_spread_matters(then["p_value"]["w"], f"({program_p:.2f} with the program's timing)"),
            *_spread_matters(fit.likelihood_ratio(null).p_value, f"on {fit.nobs} months"),
        ),
        Claim(
            "In simulations the estimates are near the truth.", "Tables 1–5", *_estimator_works()
        ),
        Claim("In simulations the probit has a large bias.", "Tables 1–5", *_probit_is_biased()),
    ]
