"""Our codebook against CDC's value labels of every year."""

import pandas as pd
import pytest

from tractwise.project import read_seed
from tractwise.readers.survey.codebook import scales
from tractwise.study import expressions


def test_every_column_of_a_built_in_measure_has_its_codes():
    parts = ("case", "asked", "onset", "among", "among_asked")
    texts = [row[part] for row in read_seed("built_in_questions") for part in parts if row[part]]
    used = {name for text in texts for name in expressions.columns(expressions.checked(text))}
    checked = ("age", "sex", "race", "education", "income")
    used |= {row["variable"] for row in read_seed("survey_variables") if row["item"] in checked}
    assert len(used) > 130
    assert used <= set(scales())


def test_each_of_cdcs_labels_is_read_as_its_own_code(real_data):
    file = real_data / "brfss/cdc_format/value_labels_by_year.csv"
    labels = pd.read_csv(file, keep_default_na=False)
    labels = labels.query("year >= 2005 and label != 'Palau'")  # which no census covers
    labels = labels[labels["variable"].isin(scales())].drop_duplicates(
        ["variable", "code", "label"]
    )
    wrong = []
    for variable, code, label in labels[["variable", "code", "label"]].itertuples(index=False):
        scale = scales()[variable]
        read = scale.code_of(label)
        if not scale.has(code) or read is None or not scale.agree(code, read):
            wrong.append((variable, code, label, read))
    assert len(labels) > 2000
    assert wrong == []
    for variable, codes in labels.groupby("variable")["code"]:
        assert variable == "_STATE" or set(scales()[variable].codes) == set(codes) - set(
            scales()[variable].no_answer
        )


@pytest.mark.parametrize(
    ("variable", "label", "code"),
    [
        ("DIABETE4", "2. Yes", 1),
        ("DIABETE4", "Not diabetic", 3),
        ("DIABETE4", "Diabetic", None),
        ("_RACE", "Non-Hispanic Black", 2),
        ("_RACE", "Asian/Pacific Islander", None),
        ("_RACE", "Other or multiracial", 6),
        ("_RACE", "Non-white", None),
        ("_AGEG5YR", "18-34", None),
        ("_AGEG5YR", "25-34", None),
        ("_AGEG5YR", "65+", None),
        ("_AGEG5YR", "80+", 13),
        ("INCOME2", "$15,000 to $19,999", 3),
        ("INCOME2", "$25,000 to $49,999", None),
        ("INCOME2", "$50,000 or more", None),
        ("MENTHLTH", "None", 88),
        ("_STATE", "West Virginia", 54),
    ],
)
def test_other_peoples_labels(variable, label, code):
    assert scales()[variable].code_of(label) == code
