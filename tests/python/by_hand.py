"""The method page's formulas in plain NumPy, from `parameter_draws`, the cells and the mix."""

import hashlib

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from tractwise.cells import FACTORS
from tractwise.project import read_seed

SEED = 20140415
BANDS = {18: "18-24", 25: "25-44", 45: "45-64", 65: "65+"}


def standardised(values):
    return (values - values.mean()) / values.std()


def normals(name, *shape):
    digest = hashlib.sha256(name.encode()).digest()
    return np.random.default_rng([SEED, int.from_bytes(digest[:16], "big")]).standard_normal(shape)


def tracts_noise(measure, tracts, draws):
    """Each tract's as a weighted sum of its own numbers and those of the tracts before it."""
    county = f"{measure}|{tracts[0][:5]}"
    start = standardised(normals(f"{county} tracts", draws))
    own = np.vstack([start, normals(f"{county}|own", len(tracts), draws)])
    result = {}
    for i, tract in enumerate(tracts, 1):
        weights = 0.46 * 0.88 ** np.arange(i)[::-1] * ([1] + [np.sqrt(1 - 0.88**2)] * (i - 1))
        result[tract] = standardised(weights @ own[:i] + np.sqrt(1 - 0.46**2) * own[i])
    return result


class ByHand:
    def __init__(self, results, query, measure):
        self.measure, self.ask = measure, lambda *sql: query(results, *sql)
        draws = self.ask("from parameter_draws where measure = ?", measure)
        self.draws = draws.pivot(index="parameter", columns="draw", values="value")
        self.people = self.ask(
            """select geoid, cell, c.population
            from work.population_cells c join work.population_units using (unit)"""
        ).pivot(index="geoid", columns="cell", values="population")
        self.people = self.people.reindex(columns=range(208)).fillna(0)
        self.poverty = self.ask(
            """select geoid, value from (
                select stratum as geoid, covariate, value from work.stratum_covariates
                union all select county, covariate, value from work.county_covariates
            ) where covariate = 'poverty'"""
        ).set_index("geoid")["value"]
        self.slope = self.ask("from slopes where measure = ?", measure).iloc[0]
        self.cells = read_seed("cells")
        self.kinds = np.array([self.cell(**row) for row in self.cells])
        self.tracts = {}

    def effect(self, name):
        return self.draws.loc[name].to_numpy()

    def cell(self, age, sex, race, age_from, **_):
        """Kind by draw."""
        names = ["intercept", f"age[{age}]", f"sex[{sex}]", f"race[{race}]"]
        names += [f"age_by_sex[{age}, {sex}]", f"age_by_race[{age}, {race}]"]
        band = BANDS[max(start for start in BANDS if start <= int(age_from))]
        education, income = (
            np.array(
                [
                    self.effect(f"{factor}[{level}]")
                    + self.effect(f"{factor}_by_age[{band}, {level}]")
                    + self.effect(f"{factor}_by_race[{race}, {level}]")
                    for level in levels
                ]
            )
            for factor, levels in FACTORS.items()
        )
        return sum(map(self.effect, names)) + (education[:, None] + income).reshape(30, -1)

    def mix(self, county):
        """Tract by cell by kind."""
        sql = """select share from work.stratum_mix join work.kinds using (education, income)
            where starts_with(stratum, ?) order by stratum, cell, kind"""
        return self.ask(sql, county)["share"].to_numpy().reshape(-1, 208, 30)

    def spread(self, county):
        blocks = self.people[self.people.index.str.startswith(county)]
        people = blocks.groupby(blocks.index.str[:11]).sum()
        slope, state = self.effect("covariate[poverty]"), county[:2]
        base = self.effect(f"state[{state}]") + self.effect(f"county[{county}]")
        kinds = expit(self.kinds + base + slope * self.poverty[county])
        races = [self.effect(f"state_by_race[{cell['race']}, {state}]") for cell in self.cells]
        mixed = logit(np.einsum("tck,ckd->tcd", self.mix(county), kinds)) + races
        target = np.einsum("tc,tcd->d", people, expit(mixed))

        gaps = (self.poverty[people.index] - self.poverty[county]).to_numpy()
        carried = self.slope["share"] * self.slope["reach"] * np.tanh(gaps / self.slope["reach"])
        own = np.array(list(tracts_noise(self.measure, list(people.index), len(slope)).values()))
        logits = mixed + (np.outer(carried, slope) + self.effect("tract_sd") * own)[:, None]
        for _ in range(4):
            rates = expit(logits)
            cases, rise = (np.einsum("tc,tcd->d", people, x) for x in (rates, rates * (1 - rates)))
            logits += (target - cases) / rise
        self.tracts |= dict(zip(people.index, expit(logits), strict=True))

    def rates(self, blocks):
        """The crude and the age-adjusted rate of a set of blocks, by draw."""
        people = self.people[self.people.index.isin(blocks)]
        people = people.groupby(people.index.str[:11]).sum()
        for county in {tract[:5] for tract in people.index if tract not in self.tracts}:
            self.spread(county)
        counts = people.to_numpy().reshape(-1, 13, 16)
        rates = np.array([self.tracts[t] for t in people.index]).reshape(len(people), 13, 16, -1)
        crude = np.einsum("tag,tagd->d", counts, rates) / counts.sum()
        standard = pd.DataFrame(read_seed("standard_population")).astype(int)
        shares = standard.groupby((standard["age_from"] // 5 - 4).clip(0, 12))["population"].sum()
        adjusted = 0
        for age, share in enumerate(shares / shares.sum()):
            among = counts[:, age] if counts[:, age].any() else counts.sum(axis=1)
            adjusted += share * np.einsum("tg,tgd->d", among, rates[:, age]) / among.sum()
        return crude, adjusted


def largest_gap(query, results):
    """Between any area's contributions and its difference. It is NaN if an area has none."""
    sql = """select e.estimate - whole.estimate - sum(contribution) as gap
        from estimates as e
        join estimates as whole on e.measure = whole.measure and whole.level = 'total'
        left join contributions as c
            on (e.measure, e.level, e.geoid) = (c.measure, c.level, c.geoid)
        where e.level not like 'block%'
        group by e.measure, e.level, e.geoid, e.estimate, whole.estimate"""
    return np.abs(query(results, sql)["gap"].to_numpy()).max()
