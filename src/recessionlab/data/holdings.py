"""Every download, series or workbook, by its id: what it is, and which periods it holds."""

from datetime import date

import pandas as pd

from recessionlab.data import downloads, gvar, philadelphia, workbooks
from recessionlab.data.catalogue import CATALOGUE
from recessionlab.data.workbooks import WORKBOOKS
from recessionlab.errors import InputError

IDS = (*CATALOGUE, *WORKBOOKS)


def known_id(name: str, vintage: date | None = None) -> str:
    """The id that `name` spells, in either case."""
    if name.upper() not in IDS:
        raise InputError(f"unknown series {name.upper()!r}; choose from {', '.join(IDS)}")
    if vintage is not None and name.upper() in WORKBOOKS:
        raise InputError(f"{name.upper()} is a workbook, and only FRED's series take a vintage")
    return name.upper()


def is_present(name: str, vintage: date | None = None) -> bool:
    """Whether the download has a file, readable or not."""
    return workbooks.is_present(name) if name in WORKBOOKS else downloads.is_present(name, vintage)


def periods(name: str, vintage: date | None = None) -> pd.PeriodIndex:
    """The periods that have a value; for a workbook of vintages, the months of their release."""
    if name in philadelphia.SERIES:
        return philadelphia.vintages(name).columns
    if name in WORKBOOKS:
        table = philadelphia.survey() if name == "SPF" else gvar.countries()
        return table.dropna(how="all").index
    return downloads.load(name, vintage).dropna().index
