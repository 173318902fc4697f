"""The survey's own areas, such as ZIP codes or regions, as they lie over the counties."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from tractwise.cells import Floats
from tractwise.places.geography import Geography

_MOSTLY = 0.8  # of a level's people who live in their area's main county, if it is finer than they
_WHOLLY = 0.99  # of a county's people, for it to lie in one area


@dataclass(frozen=True)
class Level:
    name: str
    codes: pd.Index  # of the areas that the survey or the population has
    records: pd.DataFrame  # state by area: the survey's, whatever they answered
    adults: sparse.csr_array  # area by county of the population
    covered: Floats  # about how much of each area the population holds

    @property
    def column(self) -> str:
        """Of the survey, for each row's position in `codes`, or -1."""
        return f"area {self.name}"

    @property
    def surveyed(self) -> np.ndarray:
        return self.records.to_numpy().any(axis=0)

    @property
    def linked(self) -> np.ndarray:
        return self.adults.sum(axis=1) > 0

    @property
    def is_fine(self) -> bool:
        """Whether its areas lie within counties, as ZIP codes mostly do and regions do not."""
        in_main = self.adults.max(axis=1).sum() / self.adults.sum()
        return in_main >= _MOSTLY and self.linked.sum() > (self.adults.sum(axis=0) > 0).sum()

    @property
    def of_areas(self) -> sparse.csr_array:
        """Area by county: where each area's people live."""
        return sparse.diags_array(1 / np.maximum(self.adults.sum(axis=1), 1e-9)) @ self.adults

    def of_counties(self, geography: Geography) -> sparse.csr_array:
        """County by area: the share of each county's people in each."""
        adults = np.maximum(geography.population.sum(axis=1), self.adults.sum(axis=0))
        return sparse.csr_array(sparse.diags_array(1 / (adults.to_numpy() + 1e-9)) @ self.adults.T)


def find_levels(geography: Geography) -> list[Level]:
    """Those that are linked to the population, from the largest areas to the smallest."""
    levels, counties = [], geography.population.index
    for name, links in geography.area_links.groupby("level"):
        answers = geography.answer_areas[geography.answer_areas["level"] == name]
        codes = pd.Index(sorted({*links["geoid"], *answers["geoid"]}))
        records = answers.groupby(["state", "geoid"])["records"].sum().unstack(fill_value=0)
        records = records.reindex(columns=codes, fill_value=0)
        at = codes.get_indexer(links["geoid"]), counties.get_indexer(links["county"])
        adults = sparse.csr_array((links["adults"].to_numpy(), at), (len(codes), len(counties)))
        covered = links.groupby("geoid")["covered"].first().reindex(codes, fill_value=0)
        levels.append(Level(str(name), codes, records, adults, covered.to_numpy()))
    return sorted(levels, key=lambda level: level.linked.sum())


def _main_counties(level: Level, geography: Geography) -> pd.Series:
    """By position in `codes`. A state that is not divided is no county."""
    counties = pd.Series(geography.population.index[level.adults.argmax(axis=1)])
    return counties[level.linked & level.surveyed & (counties.str.len() == 5)]


def place_in_areas(
    survey: pd.DataFrame, geography: Geography, levels: list[Level]
) -> tuple[pd.DataFrame, Geography]:
    """Adds each level's column. A small area gives a county to those who lack one, so that the
    areas of a county are pooled together. A county gives the one area that it lies in."""
    named = []
    for level in reversed(levels):
        answers = geography.answer_areas[geography.answer_areas["level"] == level.name]
        positions = pd.Series(level.codes.get_indexer(answers["geoid"]), answers["area_key"])
        at = survey["area_key"].map(positions)
        if level.is_fine:
            main = _main_counties(level, geography)
            county = at.map(main).astype("str")
            county = survey["county"].fillna(county.where(county.str[:2] == survey["state"]))
            residence = survey["residence"].where(county.isna(), "named")
            survey = survey.assign(county=county, residence=residence)
            named.append(
                pd.DataFrame({"state": main.str[:2], "county": main, "residence": "named"})
            )
        shares = level.of_counties(geography)
        around = pd.Series(shares.argmax(axis=1), geography.population.index)
        around = around[(shares.max(axis=1).toarray() >= _WHOLLY) & level.surveyed[around]]
        at = at.fillna(survey["county"].map(around)).fillna(-1)
        survey = survey.assign(**{level.column: at.astype(np.intp)})
    homes = pd.concat([geography.survey_areas, *named]).drop_duplicates()
    return survey, replace(geography, survey_areas=homes.astype("str"))
