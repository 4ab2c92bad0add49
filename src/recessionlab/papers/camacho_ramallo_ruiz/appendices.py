"""The formulae of Appendices A and B as our copy prints them, to set beside the exact ones."""

import numpy as np
import pandas as pd

from recessionlab.checks import Array

# Each of the appendix's equations: a pattern that it covers, how many it covers, and the alphas
# whose arcsines it adds or, if negative, subtracts.
APPENDIX_B = {
    "B.4": ((0, 1, 2, 3), 2, (1, 2, 2)),
    "B.5": ((2, 0, 3, 1), 2, (3, 3, 4)),
    "B.6": ((3, 1, 2, 0), 2, (4, -5, -5)),
    "B.7": ((1, 0, 3, 2), 2, (6, 6, 1)),
    "B.8": ((0, 1, 3, 2), 4, (7, -1, -5)),
    "B.9": ((2, 0, 1, 3), 4, (7, -4, -5)),
    "B.10": ((0, 3, 1, 2), 4, (3, 8, -5)),
    "B.11": ((0, 3, 2, 1), 4, (6, -8, 2)),
}


def appendix_b(r1: float, r2: float, r3: float, *, as_printed: bool) -> pd.Series:
    """The pattern probabilities at h = 3 by equation, with alpha 6 as printed or corrected."""
    alpha = {
        1: (2 * r2 - r1 - r3) / (2 * (1 - r1)),
        2: (2 * r1 - r2 - 1) / (2 * (1 - r1)),
        3: (r2 - r1 + r3 - 1) / (2 * np.sqrt((1 - r2) * (1 - r3))),
        4: (r1 - r3) / (2 * (1 - r2)),
        5: np.sqrt((1 - r2) / (1 - r1)) / 2,
        6: (r1 + r3 - r2 - 1) / (2 * np.sqrt((1 - r1) * (1 - (r2 if as_printed else r3)))),
        7: (r1 + r2 - r3 - 1) / (2 * np.sqrt((1 - r1) * (1 - r2))),
        8: (r1 - r2) / np.sqrt((1 - r1) * (1 - r3)),
    }
    angles = {
        equation: sum(np.sign(k) * np.arcsin(alpha[abs(k)]) for k in terms)
        for equation, (_, _, terms) in APPENDIX_B.items()
    }
    return 1 / 8 + pd.Series(angles) / (4 * np.pi)


def appendix_a_means(params: Array, previous: float, latest: float) -> Array:
    """The AR(2)'s means one and two periods ahead, as equation A.3 prints them."""
    constant, a1, a2, _ = params
    first = constant + a1 * latest + a2 * previous
    return np.array([first, (1 + a1) * constant + (a1**2 + a2**2) * latest + a1 * a2 * previous])
