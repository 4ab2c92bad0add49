"""The Newton loop that the likelihood models share."""

import numpy as np

from recessionlab.models import newton


def two_humps(points, rows):
    """-(x^2 - 1)^2, which peaks at -1 and 1 and is convex around zero."""
    x = points[:, 0]
    information = newton.absolute_curvature((12 * x**2 - 4)[:, None, None])
    return -((x**2 - 1) ** 2), (-4 * x * (x**2 - 1))[:, None], information


def test_each_start_climbs_its_own_hill_even_from_a_convex_stretch():
    summit = newton.climb(two_humps, np.array([[-3.0], [-0.1], [0.55], [5.0]]))
    assert summit.flat.all()
    np.testing.assert_allclose(summit.points + summit.next_step, [[-1], [-1], [1], [1]], atol=1e-9)


def test_no_step_is_longer_than_its_limit():
    summit = newton.climb(
        two_humps, np.array([[5.0]]), iterations=4, longest_step=lambda points: np.array([0.25])
    )
    np.testing.assert_allclose(summit.points, [[4.25]])
    assert not summit.flat[0]


def test_a_peak_outside_the_allowed_region_is_not_reported_as_reached():
    summit = newton.climb(two_humps, np.array([[3.0]]), allowed=lambda points: points[:, 0] > 2)
    assert 2 < summit.points[0, 0] < 2.01
    assert not summit.flat[0]


def test_a_supremum_at_infinity_leaves_a_long_step():
    def ever_rising(points, rows):
        tail = np.exp(-points)
        return -tail[:, 0], tail, tail[:, :, None]

    summit = newton.climb(ever_rising, np.zeros((1, 1)))
    assert summit.flat[0]
    assert summit.next_step[0, 0] > newton.DRIFT_TOLERANCE
