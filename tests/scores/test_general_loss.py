"""The general loss of Diebold and Rudebusch."""

import pytest

from recessionlab import scores
from recessionlab.errors import InputError

# Frequencies of 1/4 and 3/4: uncertainty 0.5, RES 0.125 and LSB 0.08.
OUTCOME = [0, 0, 0, 1, 0, 1, 1, 1]
TOO_BOLD = [0.05] * 4 + [0.95] * 4


def test_unit_weights_give_the_qps():
    assert scores.weighted_loss(OUTCOME, TOO_BOLD) == pytest.approx(scores.qps(OUTCOME, TOO_BOLD))


def test_each_weight_prices_its_own_part():
    loss = scores.weighted_loss(OUTCOME, TOO_BOLD, calibration=3, resolution=2)
    assert loss == pytest.approx(0.5 + 3 * 0.08 - 2 * 0.125)


@pytest.mark.parametrize("name", ["calibration", "resolution"])
@pytest.mark.parametrize("weight", [-1, float("nan")])
def test_a_bad_weight_is_refused_by_name(name, weight):
    with pytest.raises(InputError, match=name):
        scores.weighted_loss(OUTCOME, TOO_BOLD, **{name: weight})
