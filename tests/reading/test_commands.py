"""``data show`` and ``score``."""

import json
import math

import pytest

pytestmark = pytest.mark.filterwarnings("always::recessionlab.errors.RecessionlabWarning")

CLEAN = "p,y\n0.1,0\n0.4,0\n0.35,1\n0.8,1\n"
BACKTEST = "method,origin,horizon,target,probability,outcome\n" + "".join(
    f"{method},{origin},{horizon},state,{probability if method == 'mean' else 0.5},{outcome}\n"
    for method in ("probit", "mean")
    for horizon in (1, 4)
    for origin, probability, outcome in [
        ("2000Q1", 0.1, 0.0),
        ("2000Q2", 0.4, 0.0),
        ("2000Q3", 0.35, 1.0),
        ("2000Q4", 0.8, 1.0),
        ("2001Q1", 0.2, ""),
    ]
)


@pytest.fixture
def score(command, text_file):
    def run(content, *flags, forecast="p", outcome="y"):
        columns = ("--forecast", forecast, "--outcome", outcome)
        status, out, err = command("score", text_file(content), *columns, "--format=json", *flags)
        return status, json.loads(out)[0] if out else None, err

    return run


def test_show_prints_periods_and_values_oldest_first(command, text_file):
    path = text_file("Datum;A;B\n2000Q3;1;3,25\n2000Q2;1;.\n2000Q1;1;1,5\n")
    shown = command("data", "show", path, "--column", "b", "--format", "csv")
    assert shown == (0, "period,value\n2000Q1,1.5\n2000Q3,3.25\n", "")
    heading = command("data", "show", path, "--column", "b")[1].splitlines()[0]
    assert heading == "'B': quarterly, 2000Q1 to 2000Q3; values: 2, missing: 1"


def test_show_passes_the_reading_flags_on(command, text_file):
    path = text_file("g\td\tx\nA\t1/2/00\t1,250\nA\t1/3/00\tshut\nB\t1/2/00\t9\n")
    flags = "--where g=A --date-order dmy --earliest-year 1900 --decimal comma --missing shut"
    more = "--separator tab --frequency m --date-column d --encoding ascii --format csv"
    shown = command("data", "show", path, *flags.split(), *more.split())
    assert shown == (0, "period,value\n1900-02,1.25\n", "")


def test_show_gives_turning_points_as_zeros_and_ones(command, text_file):
    path = text_file("peak,trough\n2020-02,2020-04\n")
    _, out, err = command("data", "show", path, "--format", "csv")
    assert out.split() == ["period,value", "2020-02,0.0", "2020-03,1.0", "2020-04,1.0"]
    assert "turning points" in err


def test_a_name_cannot_steer_the_terminal(command, text_file):
    path = text_file("date,\x1b[2Jx\n2000,1\n")
    assert "\\x1b[2Jx" in command("data", "show", path)[1]


def test_scores_match_arithmetic_by_hand(score):
    status, record, err = score(CLEAN)
    assert (status, err) == (0, "")
    assert list(record)[:7] == ["n", "qps", "brier", "lps", "auroc", "auprc", "average_precision"]
    brier = (0.1**2 + 0.4**2 + 0.65**2 + 0.2**2) / 4
    by_hand = {"n": 4, "events": 2, "brier": brier, "qps": 2 * brier, "auroc": 3 / 4}
    by_hand |= {"lps": -math.log(0.9 * 0.6 * 0.35 * 0.8) / 4, "average_precision": 5 / 6}
    assert {name: record[name] for name in by_hand} == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("My forecasts\n\nY;P\n0/1;share\n0;0,1\n0;0,4\n\n1;0,35\n1;0,8\nSource: me\n", ""),
        ("p,y\n10%,FALSE\n40%,FALSE\n35%,TRUE\n80%,TRUE\n", ""),
        ("p,y\n10,no\n40,no\n35,yes\n80,yes\n", "--scale percent"),
        ("date,p,y\n1/1/2000,.1,0\n2/1/2000,.4,0\n3/1/2000,.35,1\n4/1/2000,.8,1\n", ""),
        (",2000,2001,2002,2003\np,.1,.4,.35,.8\ny,0,0,1,1\n", ""),
        (
            "d,p,y\n2000Q1,.9,0\n2000Q1,.1,0\n2000Q2,.4,0\n2000Q3,.35,1\n2000Q4,.8,1\n",
            "--duplicates last",
        ),
    ],
)
def test_an_ordinary_file_scores_as_the_clean_one(content, flags, score):
    assert score(content, *flags.split()) == score(CLEAN)


def test_a_heading_may_announce_percent(score):
    assert score("p (%),y\n10,0\n40,0\n35,1\n80,1\n", forecast="p (%)") == score(CLEAN)


def test_rows_left_out_are_counted_with_their_reason(score):
    content = "d,p,y\na,,0\nb,0.1,0\nc,0.4,0\nd,0.35,1\ne,0.8,1\nf,0.5,\ng,0.5,NA\nMean,0.4,1\n"
    _, record, err = score(content)
    assert record == score(CLEAN)[1]
    assert "1 row with no forecast (row 2)" in err
    assert "2 rows with no outcome (rows 7, 8)" in err
    assert "1 row of totals or averages (row 9)" in err


def test_the_long_output_of_a_backtest(score):
    columns = {"forecast": "probability", "outcome": "outcome"}
    _, record, err = score(BACKTEST, "--where=method=mean", "--where=horizon=4", **columns)
    assert record == score(CLEAN)[1]
    assert "1 row with no outcome" in err
    assert "pooled" not in err
    _, record, err = score(BACKTEST, **columns)
    assert record["n"] == 16
    assert "differ in 'method' ('probit', 'mean') and 'horizon' ('1', '4')" in err


@pytest.mark.parametrize(("forecast", "outcome"), [("1", "y"), ("p", "2"), ("1", "2")])
def test_columns_by_position_and_by_name_may_be_mixed(forecast, outcome, score):
    assert score(CLEAN, forecast=forecast, outcome=outcome) == score(CLEAN)


def test_minus_makes_a_spread_where_both_yields_are_known(command, text_file):
    wide = "date,long,short\n2000-01,4.05,4.5\n2000-02,5,\n2000-03,6,4\n"
    long = "id,date,value\nlong,2000-01,4.05\nshort,2000-01,4.5\nlong,2000-03,6\nshort,2000-03,4\n"
    for content in (wide, long):
        flags = ("--column", "long", "--minus", "short", "--format", "csv")
        _, out, _ = command("data", "show", text_file(content), *flags)
        assert out == "period,value\n2000-01,-0.45\n2000-03,2.0\n"
    status, _, err = command("data", "show", text_file(wide), "--column", "long", "--minus", "2")
    assert (status, "from itself" in err) == (2, True)


# The NBER dates a peak in February 2020 and a trough in April.
@pytest.mark.parametrize(
    ("months", "flags"),
    [
        ((1, 2, 3, 4), "--horizon 0"),
        ((5, 6, 2, 4), "--horizon 0 --include-peak"),
        ((3, 4, 1, 2), "--horizon 2"),
        ((3, 4, 1, 2), "--horizon 3 --target onset"),
    ],
)
@pytest.mark.parametrize("outcomes", ["nber", "peak,trough\n2020-02,2020-04\n"])
def test_outcomes_from_elsewhere(months, flags, outcomes, score, command, text_file):
    rows = sorted(zip(months, (0.1, 0.4, 0.35, 0.8), strict=True))
    path = text_file("date,p\n" + "".join(f"2020-0{month},{p}\n" for month, p in rows))
    source = outcomes if outcomes == "nber" else text_file(outcomes)
    flags = ("--forecast", "p", "--outcomes", source, "--format", "json", *flags.split())
    assert json.loads(command("score", path, *flags)[1]) == [score(CLEAN)[1]]


def test_forecasts_beyond_the_outcomes_are_left_out_aloud(score, text_file):
    outcomes = text_file("date,y,z\n2000Q1,0,1\n2000Q2,0,1\n2000Q3,1,0\n2000Q4,1,0\n")
    content = "date,p\n1999Q4,50%\n2000Q1,10%\n2000Q2,40%\n2000Q3,35%\n2000Q4,80%\n2001Q1,50%\n"
    _, record, err = score(content, "--outcomes", outcomes)
    assert record == score(CLEAN)[1]
    assert "left out the forecasts of 1999Q4, 2001Q1, whose outcomes are not on record" in err
    assert "--horizon N" in err


def test_undefined_scores_are_null_and_explained(score):
    status, record, err = score("p,y\n.1,0\n.2,0\n.3,0\n")
    assert (status, record["auroc"], round(record["qps"], 6)) == (0, None, 0.093333)
    assert "no recession" in err
    _, record, err = score("p,y\n.1,0\n0,1\n")
    assert record["lps"] is None
    assert "row 3 is certain and wrong" in err


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("p,y\n0.5,0\n40,1\n", "", "--scale percent or fraction"),
        ("p,y\n50%,0\n0.4,1\n", "", "'0.4' in row 3 of 'p' has no percent sign"),
        ("p,y\n0.5,0\n40,1\n", "--scale fraction", "'40' in row 3 of 'p' is not a probability"),
        ("p,y\n-0.5,0\n", "", "'-0.5' in row 2"),
        ("p,y\n0.5,0\n0.5,2\n", "", "0 or 1, but is 2 in row 3"),
        ("p,y\nhigh,0\n0.5,1\n", "", "'high' in row 2"),
        ("d,p,y\n2000,0.5,1\n2001,high,\n", "", "'high' in row 3"),
        ("q,y\n0.5,0\n", "", "no column 'p'; the columns are 'q', 'y'"),
        ("p,y\n", "", "no rows"),
        ("p,y\n0.5,\n", "", "no row has both"),
        ("p,y\n0.5,0\n1.02,1\n", "", "'1.02' in row 3 of 'p' is not a probability"),
        (CLEAN, "--horizon 4", "go with --outcomes"),
        (CLEAN, "--where method", "COLUMN=VALUE"),
        (CLEAN, "--where y=0 --where y=1", "twice"),
    ],
)
def test_bad_input_exits_2_with_one_line(content, flags, message, score):
    status, record, err = score(content, *flags.split())
    assert (status, record, err.count("\n")) == (2, None, 1)
    assert message in err
