"""The names of the first release, which still import. Nothing is loaded until one is asked for."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

# Where they were, where they are, and the modules or other names. `old=new` was also renamed.
# A name that left a module which itself moved is listed under that module's new name.
MOVES = (
    ("", "", "progress=errors"),
    ("", "effects", "area_rates"),
    ("", "places", "noise"),
    ("", "results", "drafts"),
    ("", "study", "expressions measures settings study_yaml=yaml_file"),
    ("fitting", "fitting", "spatial=priors wishart=priors"),
    ("generated", "generated", "traits=recipe"),
    ("incidence", "", "checks=fitting.criteria classes=incidence.terms layers=incidence.terms"),
    ("multilevel", "", "counties=effects.counties places=places.geography"),
    ("multilevel", "logistic", "effects offset terms"),
    ("multilevel.fit", "logistic.fit", "SUMS collapse"),
    ("poststratify", "", "compiling"),
    ("poststratify.kernels", "cells", "Doubles=Floats"),
    ("readers", "readers.census", "census_tables=tables"),
    ("readers", "readers.files", "archives code_pages failures lines=text numbers opening r_data"),
    ("readers", "readers.files", "sheet stat_packages text workbook_process xpt"),
    ("readers", "readers.formats", "geoids pieces schemas=pieces SCHEMAS=pieces.SCHEMAS"),
    ("readers", "readers.geography", "boundaries boundary_codes=boundaries"),
    ("readers", "readers.survey", "survey_ascii=fixed_width survey_names=names"),
    ("readers", "readers.survey.records", "SurveyFile read_survey"),
    ("readers", "readers.tables", "Piece Role read_tables"),
    ("readers.files.failures", "readers.files.failures", "damaged_archive=damaged"),
    ("readers.formats", "readers", "geography plain_population=plain.population"),
    ("readers.formats", "readers.census", "acs acs_columns census_wide county_estimates nhgis"),
    ("readers.formats", "readers.census", "state_layouts state_zip tidycensus"),
    ("readers.formats", "readers.covariates", "rural_urban=usda saipe"),
    ("readers.formats", "readers.geography", "adjacency block_assignments=blocks geocorr"),
    ("readers.formats", "readers.geography", "zcta_relationships"),
    ("readers.formats", "readers.plain", "plain_areas=areas plain_covariates=covariates"),
    ("readers.formats.base", "readers.plain.columns", "AREA_COLUMN plain_columns plain_names"),
    ("readers.formats.geoids", "readers.formats.census_areas", "by_long_id"),
    ("readers.formats.lodes", "readers.geography.blocks", "FORMATS=LODES_FORMATS"),
    ("readers.formats.pieces", "cells", "EDUCATION"),
    ("readers.formats.plain_education", "readers.plain.socioeconomic", "FORMAT=EDUCATION_FORMAT"),
    ("readers.survey", "readers.survey.records", "SurveyFile read_survey"),
    ("relative_risk", "fitting", "psis=criteria"),
    ("relative_risk", "relative_risk", "nuts=model predictor=likelihood"),
    ("relative_risk.leroux", "relative_risk.priors", "diagonal=leroux_diagonal"),
    ("relative_risk.leroux", "relative_risk.priors", "precision=leroux_precision"),
    ("warehouse", "", "families=warehouse.fits shapes=places.shapes survey=study.survey"),
    ("warehouse", "poststratify", "arrays"),
    ("warehouse.fits", "warehouse.kept_fits", "fit_measures"),
    ("warehouse.functions", "poststratify.drawing", "hold_cells=to_cells summarise_pieces"),
    ("warehouse.functions", "poststratify.groups", "draw_areas=draw_groups"),
    ("warehouse.functions", "poststratify.spreading", "spread_county vary_strata"),
)
NEW_NAMES = {
    f"tractwise.{was}.{old}".replace("..", "."): f"tractwise.{now}.{new or old}".replace("..", ".")
    for was, now, names in MOVES
    for old, _, new in (name.partition("=") for name in names.split())
}
_OLD_PLACES = {name.rpartition(".")[0] for name in NEW_NAMES}


def old_attribute(module: str, name: str) -> object:
    if f"{module}.{name}" not in NEW_NAMES:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return resolve_name(NEW_NAMES[f"{module}.{name}"])


class OldNames(SourceFileLoader):
    """Finds a module that has moved, and gives one that names have left a way to look them up."""

    @classmethod
    def find_spec(cls, name: str, path: Any, target: object = None) -> ModuleSpec | None:
        if name not in NEW_NAMES and name not in _OLD_PLACES:
            return None
        spec = (name in _OLD_PLACES and PathFinder.find_spec(name, path)) or ModuleSpec(name, None)
        spec.loader = cls(name, spec.origin or "")
        return spec

    def exec_module(self, module: ModuleType) -> None:
        if self.name in NEW_NAMES:
            sys.modules[self.name] = import_module(NEW_NAMES[self.name])
            return
        vars(module)["__getattr__"] = partial(old_attribute, self.name)
        if self.path:
            super().exec_module(module)
