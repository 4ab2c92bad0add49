"""How large a file may be. A century of daily data has 37,000 rows."""

from recessionlab.errors import InputError

LIMITS = {
    "bytes": 50_000_000,
    "bytes when unpacked": 200_000_000,
    "rows": 500_000,
    "columns": 20_000,
    "cells": 5_000_000,
}


def check(count: int, unit: str) -> None:
    """Refuse a file that has more of `unit` than the limit."""
    if count > LIMITS[unit]:
        raise InputError(
            f"the file is over the limit of {LIMITS[unit]:,} {unit}; "
            "save the rows and columns that you need in a smaller file"
        )
