"""A measure: who is a case, among whom, and how it is modelled."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import sqlglot
from sqlglot.optimizer.annotate_types import annotate_types

from tractwise.cells import AGE_STARTS, OLDEST
from tractwise.errors import InputError, suggestion
from tractwise.project import read_seed
from tractwise.study import expressions
from tractwise.study.settings import PUBLISHED, MeasureEntry, Settings, age_range, choices

_SQL_KEYS = ("case", "asked", "onset", "among", "among_asked")
_NEW_WEIGHTS: dict[int, str | None] = {2011: "BRFSS added cell phones and changed its weighting"}


@dataclass(frozen=True)
class Question:
    """A measure's definition in a run of survey years. A user's own holds for every year."""

    case: str
    asked: str
    onset: str | None = None  # the age at which a case began
    first_year: int | None = None
    last_year: int | None = None
    change: str | None = None  # how its meaning differs from that of the years before
    among: str | None = None  # who meets the universe's condition, as all those `asked` do
    among_asked: str | None = None  # who said whether they meet it

    @cached_property
    def columns(self) -> list[str]:
        parts = filter(None, (self.case, self.asked, self.among, self.among_asked))
        return sorted({name for sql in parts for name in expressions.columns(sql)})

    @property
    def onset_columns(self) -> list[str]:
        return sorted(expressions.columns(self.onset)) if self.onset else []


@dataclass(frozen=True)
class Measure:
    name: str
    label: str
    questions: tuple[Question, ...]
    ages: tuple[int, int]
    sex: str | None
    settings: Settings
    among: str | None = None  # what narrows the universe beyond age and sex: "who have ..."
    places_id: str | None = None
    category: str | None = None
    short_name: str | None = None
    # A built-in measure's own ages and sex, and rates among them that no state has come near.
    usual: tuple[int, int, str | None, float, float] | None = None

    @property
    def years(self) -> str | None:
        """The survey years that asked it, as `2005-2016, 2018`. None for a user's own."""
        runs: list[list[int]] = []
        for first, last in ((q.first_year, q.last_year) for q in self.questions):
            if first is None or last is None:
                return None
            if runs and runs[-1][1] == first - 1:
                runs[-1][1] = last
            else:
                runs.append([first, last])
        return ", ".join(f"{first}-{last}" if last > first else str(first) for first, last in runs)


def _own_sql(entry: MeasureEntry, key: str, fix_if_absent: str, file: Path) -> str:
    text = getattr(entry, key)
    if text is None:
        raise InputError(file, f"The measure `{entry.name}` has no `{key}`.", fix_if_absent)
    try:
        return expressions.checked(text)
    except expressions.ExpressionError as error:
        raise InputError(
            file,
            f"`{key}` of the measure `{entry.name}` {error}.",
            "Write a condition on the survey's columns alone, such as `SLEPTIME < 7`.",
        ) from None


def _own_question(entry: MeasureEntry, file: Path) -> Question:
    fix = "Give both `case` (who has it) and `asked` (who gave a usable answer)."
    case, asked = (_own_sql(entry, key, fix, file) for key in ("case", "asked"))
    onset = None if entry.onset is None else _own_sql(entry, "onset", fix, file)
    if entry.among is None and entry.among_asked is None:
        return Question(case, asked, onset)
    fix = "Give both `among` (who meets the condition) and `among_asked` (who said if they do)."
    condition = {key: _own_sql(entry, key, fix, file) for key in ("among_asked", "among")}
    # Only the whole is tried on the survey, and within `and` a number would pass for true.
    for key, sql in (condition | {"asked": asked}).items():
        if not annotate_types(sqlglot.parse_one(sql, dialect="duckdb")).is_type("boolean"):
            raise InputError(
                file,
                f"`{key}` of the measure `{entry.name}` is not true or false.",
                "Write a condition, such as `BPHIGH4 = 1`.",
            )
    asked = " AND ".join(f"({sql})" for sql in (*condition.values(), asked))
    return Question(
        case, asked, onset, among=condition["among"], among_asked=condition["among_asked"]
    )


def _built_in_questions(name: str) -> tuple[Question, ...]:
    return tuple(
        Question(
            **{key: expressions.checked(row[key]) for key in _SQL_KEYS if row[key]},
            first_year=int(row["first_year"]),
            last_year=int(row["last_year"]),
            change=row["change"] or None,
        )
        for row in read_seed("built_in_questions")
        if row["measure"] == name
    )


def _check_universe(entry: MeasureEntry, known: dict[str, str], file: Path) -> None:
    """The model would fill in ages or a sex that never gave an answer."""
    if entry.ages and known["widest_ages"]:
        youngest, oldest = age_range(known["widest_ages"])
        if entry.ages[0] < youngest or entry.ages[1] > oldest:
            raise InputError(
                file,
                f"`{known['measure']}` is defined only for ages {known['widest_ages']}.",
                f"Keep `ages` of the measure `{entry.name}` within them.",
            )
    if entry.sex and known["sex"] not in ("", entry.sex):
        raise InputError(
            file,
            f"`{known['measure']}` is defined only for `sex: {known['sex']}`.",
            f"Remove `sex` from the measure `{entry.name}`.",
        )


def _chosen(settings: Settings) -> dict[str, object]:
    return settings.model_dump(include=settings.model_fields_set & set(Settings.model_fields))


def _settings(entry: MeasureEntry, study: Settings, model: str | None, file: Path) -> Settings:
    """The measure's own settings, then the study's, then the paper's, then the model's defaults."""
    chosen = _chosen(study) | ({"model": model} if model else {}) | _chosen(entry)
    model = str(chosen.get("model", Settings.model_fields["model"].default))
    variants = choices(model, None, False)["variant"]
    if "variant" not in entry.model_fields_set and chosen.get("variant") not in variants:
        chosen.pop("variant", None)  # the study sets it for its other measures
    defaults = dict(PUBLISHED) if chosen.get("as_published") else {}
    for key, accepted in choices(model, chosen.get("variant"), chosen.get("as_published")).items():
        defaults[key] = accepted[0]
        if chosen.get(key, accepted[0]) not in accepted:
            offered = " or ".join(f"`{key}: {value}`" for value in accepted if value is not None)
            raise InputError(
                file,
                f"The measure `{entry.name}` uses `{model}`, which cannot be fitted with "
                f"`{key}: {chosen[key]}`.",
                f"Give that measure {offered}." if offered else f"Remove `{key}` from it.",
            )
    return Settings.model_validate(defaults | chosen)


def define(entry: MeasureEntry, study: Settings, file: Path) -> Measure:
    """Fill in an entry of `measures` from the built-in measures and the study's settings."""
    built_in = {row["measure"]: row for row in read_seed("built_in_measures")}
    source = entry.like or entry.name
    if any(getattr(entry, key) is not None for key in _SQL_KEYS):
        questions: tuple[Question, ...] = (_own_question(entry, file),)
        known = {}
    elif source in built_in:
        questions, known = _built_in_questions(source), built_in[source]
        _check_universe(entry, known, file)
    else:
        raise InputError(
            file,
            f"`{source}` is not a built-in measure.",
            f"{suggestion(source, built_in)} For a measure of your own, give `case` and `asked`.",
        )
    has_onset = questions[0].onset is not None
    settings = _settings(entry, study, "incidence" if has_onset else None, file)
    if has_onset != (settings.model == "incidence"):
        raise InputError(
            file,
            f"The measure `{entry.name}` uses `{settings.model}`, and has "
            f"{'an' if has_onset else 'no'} age at onset.",
            "Only `model: incidence` takes `onset`, and it needs one, as `diabetes_incidence` has.",
        )
    if settings.by_year:
        changes = {q.first_year: q.change for q in questions if q.first_year and q.change}
        breaks = _NEW_WEIGHTS | changes | study.breaks | entry.breaks
        kept = {year: reason for year, reason in sorted(breaks.items()) if reason}
        settings = settings.model_copy(update={"breaks": kept})
    condition = questions[0].among
    if condition and settings.model == "relative_risk":
        raise InputError(
            file,
            f"The measure `{entry.name}` is among people who meet a condition, and "
            "`relative_risk` needs their education, which no census gives.",
            "Give that measure `model: multilevel`.",
        )
    usual_ages = age_range(known["ages"]) if known else (AGE_STARTS[0], OLDEST)
    usual_sex = known.get("sex") or None
    ages, sex = entry.ages or usual_ages, entry.sex or usual_sex
    # Among other people it is no longer the measure that PLACES publishes under these names.
    names = known if (ages, sex) == (usual_ages, usual_sex) else {}
    return Measure(
        name=entry.name,
        label=entry.label or known.get("label", entry.name),
        questions=questions,
        ages=ages,
        sex=sex,
        settings=settings,
        among=condition and known.get("among", f"for whom {condition}"),
        places_id=names.get("places_id") or None,
        category=known.get("category"),
        short_name=names.get("short_name"),
        usual=(*usual_ages, usual_sex, float(known["lowest_rate"]), float(known["highest_rate"]))
        if known.get("lowest_rate")
        else None,
    )
