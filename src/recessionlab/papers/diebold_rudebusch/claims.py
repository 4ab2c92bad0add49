"""The paper's main claims, each judged by one rule on its own sample and on the years since.

A claim becomes a set of comparisons, such as one for each horizon and score. It holds if five
sixths of them go its way, and holds with a qualification if half do. Our index is not the
paper's, so a claim that fails on ours but holds in the printed tables is only qualified. That
exception, and the use of rankings for the claim about densities, were adopted with the results
in view.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product

import pandas as pd

from recessionlab import data, scores
from recessionlab.cache import cached
from recessionlab.files import DATA_FOLDER
from recessionlab.models.sequential import SequentialRecursion, SequentialResult
from recessionlab.papers.cell import Claim, Verdict
from recessionlab.papers.diebold_rudebusch.recent import (
    recent_forecasts,
    recent_outcome,
    recent_path,
)
from recessionlab.papers.diebold_rudebusch.sample import (
    HORIZONS,
    TURNS,
    outcome,
    probabilities,
    sample,
    turning_points,
)
from recessionlab.papers.diebold_rudebusch.tables import (
    FIGURE_1_PRIORS,
    SCORES,
    TABLE_5_SETTINGS,
    TABLE_BY_SCORE,
    forecasts,
)

LOSSES = ("qps", "lps")
# Footnote 13 sets troughs aside from nine months on, when one is nearly certain.
SHORT_HORIZONS = (1, 3, 5, 7)
SMALL_SCORE = 0.02

# Whether each comparison goes the claim's way, and what was compared.
Test = tuple[list[bool], str]


@dataclass(frozen=True)
class Record:
    """The forecasts and outcomes of one span of years. `printed` replaces their scores."""

    forecasts: Callable[[str, int, str], pd.DataFrame]
    outcome: Callable[[str, int], pd.Series]
    path: Callable[[str, float], pd.Series]
    kernel_spr_star: Callable[[str, int], pd.Series]
    printed: pd.Series | None = None

    def score(self, name: str, turn: str, horizon: int, method: str = "spr_star") -> float:
        """One cell of the paper's tables of scores."""
        if self.printed is not None:
            return self.printed[TABLE_BY_SCORE[name], f"{turn}s_{method}", f"h{horizon}"]
        table = self.forecasts(turn, horizon, "lps" if name == "lps" else "qps")
        return SCORES[name](table["outcome"].to_numpy(), table[method].to_numpy())

    def ratios(self, rival: str, turn: str, losses: Iterable[str] = LOSSES) -> list[float]:
        """The score of SPR* over that of `rival`, for each loss and horizon."""
        return [
            self.score(loss, turn, horizon) / self.score(loss, turn, horizon, rival)
            for loss, horizon in product(losses, HORIZONS)
        ]


def _beats_three_declines(record: Record) -> Test:
    ratios = record.ratios("3cd", "peak") + record.ratios("3cda", "peak")
    return [ratio < 1 for ratio in ratios], "comparisons favour SPR*"


def _beats_naive(record: Record) -> Test:
    ratios = record.ratios("naive", "peak") + record.ratios("naive", "trough")
    return [ratio < 0.9 for ratio in ratios], "comparisons favour SPR* by a tenth or more"


def _ties_constant_for_peaks(record: Record) -> Test:
    near = [round(abs(ratio - 1), 9) <= 0.1 for ratio in record.ratios("constant", "peak")]
    return near, "scores are within a tenth of the constant's"


def _beats_constant_for_troughs(record: Record) -> Test:
    qps, lps = ([r < 1 for r in record.ratios("constant", "trough", [loss])] for loss in LOSSES)
    return qps + lps, f"comparisons favour SPR*: {sum(qps)} by the QPS and {sum(lps)} by the LPS"


def _troughs_are_harder(record: Record) -> Test:
    harder = [
        record.score(loss, "trough", horizon) > record.score(loss, "peak", horizon)
        for loss, horizon in product(LOSSES, SHORT_HORIZONS)
    ]
    return harder, "scores of SPR*, up to seven months ahead, are worse for troughs"


def _worsens_with_horizon(record: Record) -> Test:
    worse = [
        record.score(loss, turn, longer) > record.score(loss, turn, shorter)
        for turn, horizons in {"peak": HORIZONS, "trough": SHORT_HORIZONS}.items()
        for loss, (shorter, longer) in product(LOSSES, pairwise(horizons))
    ]
    return worse, "steps to a longer horizon worsen the score of SPR*"


def _spr_overpredicts(record: Record) -> Test:
    means = [record.forecasts(*case, "qps").mean() for case in product(TURNS, HORIZONS)]
    return [mean["spr"] > mean["outcome"] for mean in means], "mean forecasts are too high"


def _right_on_average(record: Record) -> Test:
    small = [record.score("gsb", *case) <= SMALL_SCORE for case in product(TURNS, HORIZONS)]
    return small, f"values of the GSB are at most {SMALL_SCORE}"


def _bias_lies_at_the_ends(record: Record) -> Test:
    shares = []
    for turn, (horizon, prior) in TABLE_5_SETTINGS.items():
        observed = record.outcome(turn, horizon)
        path = record.path(turn, prior)[observed.index]
        bins = scores.reliability_table(observed, path)
        bias = bins["count"] * (bins["midpoint"] - bins["frequency"]) ** 2
        shares.append(bias[~bins["midpoint"].between(0.2, 0.8)].sum() / bias.sum())
    return [share > 0.5 for share in shares], (
        "panels have most of their LSB below 0.2 or above 0.8: "
        f"{shares[0]:.0%} for peaks, {shares[1]:.0%} for troughs"
    )


def _has_most_resolution(record: Record) -> Test:
    def best(horizon: int, *methods: str) -> float:
        return max(record.score("res", "peak", horizon, method) for method in methods)

    ahead = [best(h, "spr", "spr_star") > best(h, "3cd", "3cda") for h in HORIZONS]
    return ahead, "horizons give SPR or SPR* more RES than both rules"


def _resolves_troughs_best(record: Record) -> Test:
    higher = [record.score("res", "trough", h) > record.score("res", "peak", h) for h in HORIZONS]
    return higher, "horizons give SPR* more RES for troughs"


def _warns_of_peaks(record: Record) -> Test:
    path, months = record.path("peak", FIGURE_1_PRIORS["peak"]), record.outcome("peak", 1)
    peaks = [peak for peak in data.nber().peaks if peak in months.index]
    warned = {peak.year: path.reindex(months.index)[peak - 11 : peak].max() > 0.5 for peak in peaks}
    missed = " and ".join(str(year) for year in warned if not warned[year])
    exceptions = f", leaving out {missed}" if missed else ""
    return list(warned.values()), f"peaks come within a year of a value above 0.5{exceptions}"


def _densities_matter_little(record: Record) -> Test:
    same, moves = [], []
    for turn, horizon in product(TURNS, HORIZONS):
        table = record.forecasts(turn, horizon, "qps")
        observed = table.pop("outcome")
        normal = scores.qps(observed, table.pop("spr_star"))
        kernel = scores.qps(observed, record.kernel_spr_star(turn, horizon)[observed.index])
        rivals = [scores.qps(observed, table[method]) for method in table.drop(columns="spr")]
        same.append(all((normal < rival) == (kernel < rival) for rival in rivals))
        moves.append(abs(kernel - normal))
    small = sum(move <= SMALL_SCORE for move in moves)
    return same, (
        "columns of Table 1 rank SPR* as before with Gaussian kernels, which are not the paper's "
        f"estimator; its QPS moves by {SMALL_SCORE} or less in {small}, and by {max(moves):.2f} "
        "at most"
    )


_CLAIMS: list[tuple[str, str, Callable[[Record], Test]]] = [
    ("SPR* is more accurate than the rules of three declines", "Tables 1–2", _beats_three_declines),
    ("SPR* is much more accurate than NAIVE", "Tables 1–2", _beats_naive),
    ("For peaks, SPR* is about as accurate as a constant", "Tables 1–2", _ties_constant_for_peaks),
    (
        "For troughs, SPR* generally beats a constant, by either score",
        "Tables 1–2",
        _beats_constant_for_troughs,
    ),
    ("Troughs are harder to forecast than peaks", "Tables 1–2", _troughs_are_harder),
    ("Accuracy falls as the horizon grows", "Tables 1–2", _worsens_with_horizon),
    ("SPR overpredicts turning points", "Table 3", _spr_overpredicts),
    ("SPR* is right on average", "Table 3", _right_on_average),
    ("Most local bias comes from forecasts near 0 or 1", "Table 5", _bias_lies_at_the_ends),
    ("The recursion has the most resolution", "Table 6", _has_most_resolution),
    ("Resolution is higher for troughs than for peaks", "Table 6", _resolves_troughs_best),
    ("The recursion warns of nearly every peak", "Figure 1", _warns_of_peaks),
    ("Nonparametric densities change little", "Section IV", _densities_matter_little),
]


def judge(agrees: list[bool], compared: str) -> tuple[Verdict, str]:
    """The verdict on a set of comparisons, and the sentence that reports them.

    >>> verdict, evidence = judge([True, False], "horizons agree")
    >>> str(verdict), evidence
    ('holds with a qualification', '1 of 2 horizons agree.')
    """
    held, count = int(sum(agrees)), len(agrees)
    return Verdict.of(6 * held >= 5 * count, 2 * held >= count), f"{held} of {count} {compared}."


@cache
def _kernel_fit() -> SequentialResult:
    return SequentialRecursion(*sample(), density="kernel", restart_after=turning_points()).fit()


def _kernel_spr_star(turn: str, horizon: int) -> pd.Series:
    fit = _kernel_fit()
    prior = fit.best_prior(outcome(turn, horizon), scores.qps, turn=turn)
    return fit.probabilities(prior, turn=turn)


def _recent_kernel_spr_star(turn: str, horizon: int) -> pd.Series:
    return recent_forecasts(turn, horizon, density="kernel")["spr_star"]


def _on_its_own_sample(test: Callable[[Record], Test]) -> tuple[Verdict, str]:
    ours = Record(forecasts, outcome, probabilities, _kernel_spr_star)
    verdict, evidence = judge(*test(ours))
    if verdict != Verdict.FAILS:
        return verdict, evidence
    file = DATA_FOLDER / "published" / "diebold_rudebusch.csv"
    printed = pd.read_csv(file, index_col=[0, 1, 2], dtype={"table": str})["published"]
    in_print, printed_evidence = judge(*test(replace(ours, printed=printed)))
    if in_print == Verdict.HOLDS:
        return Verdict.QUALIFIED, f"In print, {printed_evidence} On our later vintage, {evidence}"
    return verdict, evidence


@cached
def verdicts() -> list[Claim]:
    """The claims, judged in sample on the official index, and out of sample from 1987 to 2026."""
    since = Record(recent_forecasts, recent_outcome, recent_path, _recent_kernel_spr_star)
    claims = [
        Claim(text, where, *_on_its_own_sample(test), *judge(*test(since)))
        for text, where, test in _CLAIMS
    ]
    untested = Claim(
        "Separate indexes for peaks and for troughs could forecast better",
        "Section VI",
        Verdict.UNTESTABLE,
        "The paper offers this as a suggestion, and builds no such index.",
    )
    return [*claims, untested]
