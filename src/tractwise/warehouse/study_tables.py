"""A study's measures and settings as tables."""

import json

import pyarrow as pa

from tractwise.project import package_versions
from tractwise.results import FORMAT_VERSION
from tractwise.study import ROLES, Study
from tractwise.study.settings import TRACT_TO_COUNTY_SD, Settings

_QUESTION = pa.struct(
    [
        ("case_sql", pa.string()),
        ("asked_sql", pa.string()),
        ("onset_sql", pa.string()),
        ("first_year", pa.int16()),
        ("last_year", pa.int16()),
        ("columns", pa.list_(pa.string())),
        ("change", pa.string()),
        ("among_sql", pa.string()),
        ("among_asked_sql", pa.string()),
    ]
)
_USUAL = pa.struct(
    [
        *((name, pa.int16()) for name in ("age_from", "age_to")),
        ("sex", pa.string()),
        *((name, pa.float64()) for name in ("lowest", "highest")),
    ]
)
_MEASURES = pa.schema(
    [
        ("measure", pa.string()),
        ("label", pa.string()),
        ("age_from", pa.int16()),
        ("age_to", pa.int16()),
        ("sex", pa.string()),
        ("among", pa.string()),
        ("places_id", pa.string()),
        ("category", pa.string()),
        ("short_name", pa.string()),
        ("asked_years", pa.string()),
        ("questions", pa.list_(_QUESTION)),
        ("model", pa.string()),
        ("weights", pa.string()),
        ("engine", pa.string()),
        ("draws", pa.int32()),
        ("seed", pa.int64()),
        ("as_published", pa.bool_()),
        ("variant", pa.string()),
        ("keep_totals", pa.bool_()),
        ("predictors", pa.list_(pa.string())),
        ("socioeconomic", pa.list_(pa.string())),
        ("slopes", pa.string()),
        ("spread", pa.string()),
        ("stratum_sd", pa.float64()),
        ("subgroup_levels", pa.list_(pa.string())),
        ("lonely_psu", pa.string()),
        ("folds", pa.int32()),
        ("usual", _USUAL),
        ("by_year", pa.bool_()),
        ("breaks", pa.list_(pa.struct({"year": pa.int16(), "reason": pa.string()}))),
        ("benchmark", pa.string()),
        ("round_draws", pa.bool_()),
    ]
)


def _assumed_stratum_sd(settings: Settings) -> float:
    """With `spread: assumed`, for a model that does not learn the county SD."""
    given = settings.tract_sd
    return TRACT_TO_COUNTY_SD * settings.assumed_county_sd if given is None else given


def measures_table(study: Study) -> pa.Table:
    rows = [
        {
            "measure": measure.name,
            "label": measure.label,
            "age_from": measure.ages[0],
            "age_to": measure.ages[1],
            "sex": measure.sex,
            "among": measure.among,
            "places_id": measure.places_id,
            "category": measure.category,
            "short_name": measure.short_name,
            "asked_years": measure.years,
            "usual": measure.usual,
            "questions": [
                (
                    *(q.case, q.asked, q.onset, q.first_year, q.last_year, q.columns),
                    *(q.change, q.among, q.among_asked),
                )
                for q in measure.questions
            ],
            "subgroup_levels": study.keys.subgroup_levels,
            "lonely_psu": study.keys.lonely_psu,
            # Refitting for every fold needs the quick engine, which only this model has.
            "folds": study.keys.cross_validation
            if measure.settings.model == "multilevel"
            else None,
            "stratum_sd": _assumed_stratum_sd(measure.settings),
            **measure.settings.model_dump(),
            "variant": measure.settings.variant and str(measure.settings.variant),
            "breaks": list(measure.settings.breaks.items()),
        }
        for measure in study.measures
    ]
    return pa.Table.from_pylist(rows, _MEASURES)


def facts_table(study: Study, is_demo: bool) -> pa.Table:
    settings = study.keys.model_dump(exclude={*ROLES, *Settings.model_fields})
    settings["measures"] = {m.name: m.settings.model_dump() for m in study.measures}
    row = {
        "format_version": FORMAT_VERSION,
        "is_demo": is_demo,
        "min_respondents": study.keys.min_respondents,
        "computes_county": "county" in study.mapping.computed,
        "study_file": str(study.file),
        "package_versions": json.dumps(package_versions()),
        "settings": json.dumps(settings, ensure_ascii=False),
        "population_year": str(study.keys.population_year or ""),
    }
    table = pa.Table.from_pylist([row])
    for name in ("levels", "subgroup_levels", "allow"):
        table = table.append_column(
            name, pa.array([getattr(study.keys, name)], pa.list_(pa.string()))
        )
    return table
