from typing import Any

from tractwise.warehouse import build
from tractwise.warehouse.kept_fits import fit_measures


def model(dbt: Any, session: Any) -> Any:
    dbt.ref("survey_problems")  # bad input stops the build before any fit
    dbt.ref("question_problems")
    dbt.ref("level_problems")
    dbt.ref("model_problems")
    dbt.ref("centre_problems")
    dbt.ref("setting_problems")
    survey, cells = dbt.ref("survey_cells"), dbt.ref("measure_cells")
    geography = {
        "survey_areas": dbt.ref("survey_areas"),
        "answer_areas": dbt.ref("answer_areas"),
        "area_links": dbt.ref("area_links"),
        "county_cells": dbt.ref("county_cells"),
        "county_concentration": dbt.ref("county_concentration"),
        "coverage": dbt.ref("coverage"),
        "fit_covariates": dbt.ref("fit_covariates"),
        "measure_mix": dbt.ref("measure_mix"),
        "county_leans": dbt.ref("county_leans"),
        "state_neighbours": dbt.ref("state_neighbours"),
        "stg_adjacency": dbt.ref("stg_adjacency"),
    }
    return build.plainly(session, lambda: fit_measures(build.current(), survey, cells, geography))
