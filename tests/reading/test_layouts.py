"""Layouts in the manner of statistical publishers. The numbers are made up."""

import pandas as pd
import pytest

from recessionlab import data
from recessionlab.reading import ReadingWarning

MONTHS = {"2000-01": 1.5, "2000-02": -0.25, "2000-03": 3.0}
QUARTERS = {"2000Q3": 1.5, "2000Q4": -0.25, "2001Q1": 3.0}
YEARS = {"1999": 1.5, "2000": -0.25, "2001": 3.0}
DAYS = {"2000-01-13": 1.5, "2000-01-14": -0.25, "2000-01-18": 3.0}

LAYOUTS = {
    "old FRED": (
        "DATE,GS10\n2000-01-13,1.5\n2000-01-14,-.25\n2000-01-17,.\n2000-01-18,3\n",
        {},
        DAYS,
    ),
    "new FRED": (
        "observation_date,GS10\n2000-01-13,1.5\n2000-01-14,-0.25\n2000-01-17,\n2000-01-18,3\n",
        {},
        DAYS,
    ),
    "FRED's text pages": (
        "Title:               A spread, monthly\nDate Range:          2000-01-01 to 2000-03-01\n\n"
        "DATE         VALUE\n2000-01-01   1.5\n2000-02-01  -0.25\n2000-03-01   3\n",
        {},
        MONTHS,
    ),
    "real-time dates beside the date": (
        "realtime_start,realtime_end,date,value\n2024-05-01,2024-05-01,2000-01-01,1.5\n"
        "2024-05-01,2024-05-01,2000-02-01,-0.25\n2024-05-01,2024-05-01,2000-03-01,3\n",
        {},
        MONTHS,
    ),
    "vintages": (
        "observation_date,GDP_20010130,GDP_20010427\n2000-07-01,1.4,1.5\n2000-10-01,0,-0.25\n"
        "2001-01-01,,3\n",
        {"column": "gdp_20010427"},
        QUARTERS,
    ),
    "codes below the header": (
        "sasdate,A,B\nTransform:,5,2\n12/1/1999,7,\n1/1/2000,7,1.5\n2/1/2000,8,-0.25\n"
        "3/1/2000,9,3\n,,\n",
        {"column": "B"},
        MONTHS,
    ),
    "metadata for each column": (
        '"Series Description","Short, daily","Long, daily"\n"Unit:","Percent","Percent"\n'
        '"Multiplier:","1","1"\n"Time Period","S","L"\n2000-01-13,1,1.5\n2000-01-14,1,-0.25\n'
        "2000-01-17,ND,ND\n2000-01-18,1,3\n",
        {"column": "long, daily"},
        DAYS,
    ),
    "Treasury, newest first": (
        'Date,"3 Mo","10 Yr"\n01/18/2000,5,3\n01/14/2000,N/A,-0.25\n01/13/2000,5,1.5\n',
        {"column": "10 yr"},
        DAYS,
    ),
    "maturities as names": (
        "Yields\nDate,1,5,10\n2000-01,0,0,1.5\n2000-02,0,0,-0.25\n2000-03,0,0,3\n",
        {"column": "10"},
        MONTHS,
    ),
    "ECB, two date columns": (
        '"DATE","TIME PERIOD","Rate (FM.M.U2)"\n"2000-01-31","2000Jan","1.5"\n'
        '"2000-02-29","2000Feb","-0.25"\n"2000-03-31","2000Mar","3"\n',
        {},
        MONTHS,
    ),
    "SDMX": (
        "DATAFLOW,LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,UNIT_MULT,BASE_PER\n"
        + "".join(
            f"ESTAT:X(1.0),21/03/24 23:00:00,Q,{geo},{period},{value * sign},p,0,2015\n"
            for geo, sign in (("DE", 1), ("NO", 2))
            for period, value in (("2000-Q3", 1.5), ("2000-Q4", -0.25), ("2001-Q1", 3))
        ),
        {"where": {"GEO": "de"}},
        QUARTERS,
    ),
    "long, named by its key": (
        "country,date,value\nA,2000-01,9\nB,2000-01,1.5\nA,2000-02,9\nB,2000-02,-0.25\n"
        "B,2000-03,3\n",
        {"column": "b"},
        MONTHS,
    ),
    "Eurostat, across": (
        "freq,unit,geo\\TIME_PERIOD\t2000-Q2 \t2000-Q3 \t2000-Q4 \t2001-Q1 \n"
        "Q,PC,DE\t: c\t1.5 \t-0.25 bp\t3 p\nQ,PC,FR\t1 \t2 \t: \t4 \n",
        {"column": "DE"},
        QUARTERS,
    ),
    "Eurostat, across with flag columns": (
        "Data extracted on 01/02/2024\nDataset:;GDP\nLast updated:;30/01/2024 23:00\n\n"
        "TIME;2000-Q3;;2000-Q4;;2001-Q1;\nGEO (Labels);;;;;;\nSpain;1,5;;-0,25;p;3;p\n"
        "Italy;:;;1;;2;\n\nSpecial value\n:;not available\n",
        {"column": "Spain"},
        QUARTERS,
    ),
    "Bundesbank, German": (
        '"";BB.M.X;BB.M.X_FLAGS\n"";Rendite / Monatswerte;\nEinheit;Prozent;\nDimension;Eins;\n'
        "Stand vom;02.10.2018 13:40:39 Uhr;\n1999-12;.;Kein Wert vorhanden\n2000-01;1,5;\n"
        '2000-02;-0,25;\n2000-03;3,00;Vorläufig\n"";"Allgemein: 1 Unze = 31,1 g."\n',
        {},
        MONTHS,
    ),
    "Destatis, year and month names": (
        "Tabelle: 61111\n;;Index\n;;2020=100\n2000;Januar;1,5\n2000;Februar;-0,25\n2000;März;+3,0\n"
        "2000;April;...\n__________\n© Amt, 2024\nStand: 01.02.2024 / 10:00:00\n",
        {},
        MONTHS,
    ),
    "Bank of England": (
        "DATE,IUDMNZC\n13 Jan 2000,1.5\n14 Jan 2000,-0.25\n18 Jan 2000,3\n",
        {},
        DAYS,
    ),
    "Bank of Canada": (
        '"TERMS AND CONDITIONS"\n"See the site"\n\n"SERIES"\n"id","label","description"\n'
        '"V1","Rate","A rate"\n\n"OBSERVATIONS"\n"date","V1"\n"2000-01-13","1.5"\n'
        '"2000-01-14","-0.25"\n"2000-01-18","3"\n\n"ERRORS"\n"none"\n',
        {"column": "V1"},
        DAYS,
    ),
    "Statistics Canada": (
        "REF_DATE,GEO,UOM_ID,SCALAR_ID,VECTOR,COORDINATE,VALUE,STATUS,DECIMALS\n"
        "2000-01,Canada,239,0,v1,1.1,1.5,,2\n2000-02,Canada,239,0,v1,1.1,-0.25,,2\n"
        "2000-03,Canada,239,0,v1,1.1,3,,2\n",
        {},
        MONTHS,
    ),
    "World Bank": (
        '"Data Source","Indicators",\n\n"Last Updated Date","2024-06-28",\n\n'
        '"Country Name","Country Code","Indicator Name","1998","1999","2000","2001",\n'
        '"Aruba","ABW","Growth","","1","2","",\n"Chile","CHL","Growth","","1.5","-0.25","3",\n',
        {"column": "Chile"},
        YEARS,
    ),
    "World Bank's DataBank": (
        "Series Name,Country Code,1999 [YR1999],2000 [YR2000],2001 [YR2001]\nGrowth,ABW,..,1,2\n"
        "Growth,CHL,1.5,-0.25,3\nPrices,CHL,1,1,1\n,,,,\nLast Updated: 06/28/2024,,,,\n",
        {"where": {"country code": "CHL", "Series Name": "Growth"}},
        YEARS,
    ),
    "across, with a date for each series": (
        "Country,Updated,1999,2000,2001\nChile,2024-01-01,1,2,3\nPeru,2024-02-01,1.5,-0.25,3\n",
        {"column": "Peru"},
        YEARS,
    ),
    "long, with a numeric key": (
        "horizon,year,x\n1,1999,0\n4,1999,1.5\n4,2000,-0.25\n4,2001,3\n",
        {"where": {"horizon": 4}},
        YEARS,
    ),
    "IMF": (
        "Country Name,Country Code,Attribute,2000M1,2000M2,2000M3,\nChile,228,Value,1.5,-0.25,3,\n",
        {},
        MONTHS,
    ),
    "BEA, years above quarters": (
        "Table 1.1.1\nLine,,2000,,2001\nLine,,Q3,Q4,Q1\n1,Gross domestic product,1.5,-0.25,3\n"
        "2,Goods,1,2,4\n",
        {"column": "Gross domestic product"},
        QUARTERS,
    ),
    "BLS grid": (
        "Series Id:,LNS1\nYears:,1999 to 2000\n\n"
        "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual\n"
        "1999,,,,,,,,,,,,,\n2000,1.5,-0.25,3(P), , , , , , , , , ,1.4\nP : preliminary\n",
        {},
        MONTHS,
    ),
    "BLS list": (
        "Series ID,Year,Period,Label,Value\nL1,2000,M01,2000 Jan,1.5\nL1,2000,M02,2000 Feb,-0.25\n"
        "L1,2000,M03,2000 Mar,3\n",
        {},
        MONTHS,
    ),
    "BLS flat file": (
        "series_id  \tyear\tperiod\t  value\tfootnote_codes\nL1  \t2000\tM01\t 1.5\t\n"
        "L1  \t2000\tM02\t -0.25\t1\nL1  \t2000\tM03\t 3\t\n",
        {},
        MONTHS,
    ),
    "grid of quarters": ("Year,Q1,Q2,Q3,Q4\n2000,,,1.5,-0.25\n2001,3,,,\n", {}, QUARTERS),
    "grid with the years across": (
        ",2000,2001\nQ1,,3\nQ2,,\nQ3,1.5,\nQ4,-0.25,\n",
        {},
        QUARTERS,
    ),
    "year and month": ("year,month,x\n2000,1,1.5\n2000,2,-0.25\n2000,3,3\n", {}, MONTHS),
    "quarter and year": ("x,qtr,year\n1.5,3,2000\n-0.25,4,2000\n3,1,2001\n", {}, QUARTERS),
    "year, month and day": (
        "Year,Month,Day,x\n2000,1,13,1.5\n2000,1,14,-0.25\n2000,1,18,3\n",
        {},
        DAYS,
    ),
    "a year written once": (",,x\n2000,III,1.5\n,IV,-0.25\n2001,I,3\n", {}, QUARTERS),
    "a year written once, in one column": ("t,x\n2000 Q3,1.5\nQ4,-0.25\n2001 Q1,3\n", {}, QUARTERS),
    "an unfamiliar heading over years": ("Rok,x\n1999,1.5\n2000,-0.25\n2001,3\n", {}, YEARS),
    "a stray control character": (
        "date,x,note\n2000-01,1.5,a\x00b\n2000-02,-0.25,\n2000-03,3,\n",
        {},
        MONTHS,
    ),
    "more commas than separators": (
        "date;x;y\n2000-01;1.5;1,234,567,890\n2000-02;-0.25;2,234,567,890\n2000-03;3;3,234,567\n",
        {"column": "x"},
        MONTHS,
    ),
    "no header": ("2000-01,1.5\n2000-02,-0.25\n2000-03,3\n", {}, MONTHS),
    "years, no header": ("1999,1.5\n2000,-0.25\n2001,3\n", {}, YEARS),
    "row numbers from R": (
        '"","date","x"\n"1",2000-01-01,1.5\n"2",2000-02-01,-0.25\n"3",2000-03-01,3\n',
        {},
        MONTHS,
    ),
    "groups above equal names": (
        ",US,,UK,\ndate,short,long,short,long\n2000-01,0,0,0,1.5\n2000-02,0,0,0,-0.25\n"
        "2000-03,0,0,0,3\n",
        {"column": "UK long"},
        MONTHS,
    ),
    "a code in a heading": (
        "date,Short (X.S),Long rate [a] IUDX\n2000-01,0,1.5\n2000-02,0,-0.25\n2000-03,0,3\n",
        {"column": "iudx"},
        MONTHS,
    ),
    "a title that is a date": (
        "March 2000\n\n Date , X \n\n2000-01 , 1.5\n , \n2000-02, -0.25 \n2000-03,3\nSource: me\n",
        {"column": "x"},
        MONTHS,
    ),
    "a header on every page": (
        "date,x\n2000-01,1.5\ndate,x\n2000-02,-0.25\n2000-03,3\n",
        {},
        MONTHS,
    ),
    "lines quoted whole": (
        '"date,x";\n"2000-01,1.5";\n"2000-02,-0.25";\n"2000-03,3";\n',
        {},
        MONTHS,
    ),
    "a declared separator": ("sep=|\nd|x\n2000-01|1,5\n2000-02|-0,25\n2000-03|3\n", {}, MONTHS),
    "quarters in a monthly table": (
        "date,m,q\n2000-07,1,1.5\n2000-08,1,\n2000-09,1,\n2000-10,1,-0.25\n2001-01,1,3\n",
        {"column": "q", "frequency": "Q"},
        QUARTERS,
    ),
}


def as_dict(series):
    return {str(period): value for period, value in series.dropna().items()}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_reads_as_the_clean_file_does_with_no_warning(name, text_file):
    content, options, expected = LAYOUTS[name]
    series = data.read_series(text_file(content), **options)
    assert isinstance(series.index, pd.PeriodIndex)
    assert list(as_dict(series).items()) == list(expected.items())


@pytest.mark.parametrize(
    ("layout", "name"),
    [("Bundesbank, German", "BB.M.X"), ("Bank of Canada", "V1"), ("metadata for each column", "L")],
)
def test_a_series_takes_its_name_from_the_header(layout, name, text_file):
    content, options, _ = LAYOUTS[layout]
    assert data.read_series(text_file(content), **options).name == name


def test_of_mixed_frequencies_the_finest_is_taken_unless_another_is_asked_for(text_file):
    path = text_file(
        '"Title","Output £m"\n"CDID","AB"\n"Important notes",\n"1999","1.5"\n"2000","-0.25"\n'
        '"2001","3"\n"2000 Q3","1.5"\n"2000 Q4","-0.25"\n"2001 Q1","3"\n"2001 JAN",""\n'
    )
    with pytest.warns(ReadingWarning, match="kept the quarterly rows and left out 3 annual"):
        assert as_dict(data.read_series(path)) == QUARTERS
    assert as_dict(data.read_series(path, frequency="Y")) == YEARS


@pytest.mark.parametrize("values", [[1999, 2000, 2001], [52478, 52509, 52540]])
def test_data_that_look_like_dates_stay_data(values, text_file):
    rows = "".join(f"{value},{month}\n" for value, month in zip(values, MONTHS, strict=True))
    series = data.read_series(text_file(f"Full time,when\n{rows}"))
    assert as_dict(series) == dict(zip(MONTHS, values, strict=True))


def test_a_table_holds_every_series_over_their_joint_span(text_file):
    path = text_file("date,a,b,note\n2000-01,,,\n2000-02,1,,x\n2000-03,2,5,\n2000-04,,6,y\n")
    table = data.read_table(path)
    assert table.fillna(-1).to_dict("list") == {"a": [1, 2, -1], "b": [-1, 5, 6]}
    assert table.index.equals(pd.period_range("2000-02", "2000-04", freq="M"))
    assert list(data.read_table(path, ["B", "a"])) == ["b", "a"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end, text_file):
    content = "Période;Écart €\n2000-01;1,5\n2000-02;-0,25\n2000-03;3\n".replace("\n", line_end)
    assert as_dict(data.read_series(text_file(content, encoding), "écart €")) == MONTHS


def test_another_code_page_can_be_named(text_file):
    path = text_file("Дата;Спред\n2000-01;1,5\n", "cp1251")
    assert data.read_series(path, encoding="cp1251").name == "Спред"
