import duckdb
import pytest

from tractwise.study.expressions import ExpressionError, checked, columns


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("sleptime < 7 -- hours", True),
        ("SLEPTIME not between 1 and 24", False),
        ("_bmi5 / 100 >= 30 and sleptime in (5, 6)", True),
        ("coalesce(blank, 0) = 1 or blank is not null", False),
        ("case when sleptime > 6 then true else round(_bmi5 / 100) = 31 end;", True),
        ("blank = 1", None),
        ("sleptime::int::text like '6%' and length('{{ x }}''s') = 9", True),
    ],
)
def test_a_checked_expression_keeps_its_meaning(sql, expected):
    record = "select 6 as SLEPTIME, 3120 as _BMI5, null::int as BLANK"
    assert duckdb.sql(f"select ({checked(sql)}) from ({record})").fetchall() == [(expected,)]


def test_columns_are_quoted_in_upper_case_and_comments_go():
    assert checked("a /* note */ = _b") == '"A" = "_B"'
    assert columns("a = 1 or A = \"_b\" or 'c' = 'd'") == {"A", "_B"}


@pytest.mark.parametrize(
    ("sql", "reason"),
    [
        ("a in (select 1)", "may not hold"),
        ("read_text('notes.txt') = 1", "may not hold"),
        ("a > avg(a)", "may not hold"),
        ("random() < 0.5", "may not hold"),
        ("survey.a = 1", "may not hold"),
        ("current_setting('home_directory') = ''", "may not hold"),
        ("getenv('HOME') = ''", "may not hold"),
        ("a in respondents", "may not hold"),
        ("columns('.*') = 1", "may not hold"),
        ("#1 = 1", "may not hold"),
        ("a::inet is null", "may not hold"),
        ("'now'::timestamptz is null", "may not hold"),
        ("file = 'a.csv'", "another name"),
        ('"#record" = 1', "another name"),
        ("floor()", "lacks an argument"),
        ("a like b", "quoted text"),
        ("a = '\0'", "null character"),
        ("a = 1; b = 2", "exactly one"),
        ("", "exactly one"),
        ("a = (1", "not valid SQL"),
        ("a = 'open", "not valid SQL"),
        ("a" + " + a" * 150, "nested"),
        ("a" * 4001, "longer than"),
    ],
    ids=lambda value: value[:30],
)
def test_anything_but_a_condition_on_one_record_is_refused(sql, reason):
    with pytest.raises(ExpressionError, match=reason):
        checked(sql)
