"""Compare a small as-published `relative_risk` fit with the same model in JAGS.

It needs `jags` on the path, and exits with an error if the two disagree.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import arviz
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from tractwise import cells
from tractwise.cells import Floats
from tractwise.fitting.results import Fit
from tractwise.places.geography import Geography
from tractwise.relative_risk.fit import fit_relative_risk
from tractwise.relative_risk.groups import EDUCATION, GROUPS
from tractwise.study.settings import Settings

STATES = ("01", "02", "03", "04", "05", "06")
PAIRS = (("01", "02"), ("01", "03"), ("02", "03"), ("03", "04"), ("04", "05"))  # 06 is an island
CODES = (1, 5, 9)
FIXED = 10  # the intercept, 3 groups, 3 levels, poverty and 2 codes
ROWS, EACH = 400, 60
LARGEST_GAP = 4.0  # Monte Carlo standard errors, among about 100 comparisons
WALK = np.tri(12, 11, -1) - np.tri(12, 11, -1).mean(axis=0)


def generate(rng: np.random.Generator) -> tuple[pd.DataFrame, Geography, Floats]:
    """Rows of women with their weighted cases and others, and the design matrix for JAGS."""
    counties = [f"{state}{code:03d}" for state in STATES for code in CODES]
    poverty, codes = rng.uniform(0.05, 0.3, len(counties)), np.tile(CODES, len(STATES))
    county, age, group, level = (rng.integers(n, size=ROWS) for n in (len(counties), 12, 4, 4))
    groups = np.eye(4)[group]
    design = np.column_stack(
        [
            np.ones(ROWS),
            groups[:, 1:],
            np.eye(4)[level, 1:],
            poverty[county] - poverty.mean(),
            np.equal.outer(codes[county], CODES[1:]),
            (WALK[age, :, None] * groups[:, None]).reshape(ROWS, -1),
            (np.eye(len(STATES))[county // 3, :, None] * groups[:, None]).reshape(ROWS, -1),
        ]
    )
    fixed = [-2.66, 0.32, -0.01, 0.48, -0.37, -0.42, -0.92, 0.83, 0.05, -0.05]
    truth = np.r_[fixed, rng.normal(0.15, 0.1, 44), rng.normal(0, 0.2, 4 * len(STATES))]
    cases = rng.binomial(EACH, np.exp(design @ truth))
    race = np.array([cells.RACES.index(name) for name in GROUPS])[group]
    rows = pd.DataFrame(
        {
            "state": np.array(STATES)[county // 3],
            "county": np.array(counties)[county],
            "residence": "named",
            "cell": np.ravel_multi_index((age, 0, race), cells.SHAPE),
            "education": np.array(EDUCATION)[level],
        }
    )
    survey = pd.concat(
        [
            rows.assign(is_case=True, respondents=cases),
            rows.assign(is_case=False, respondents=EACH - cases),
        ]
    )
    survey["weight"] = survey["respondents"] * rng.uniform(0.7, 1.3, len(survey))
    geography = Geography(
        survey_areas=rows[["state", "county", "residence"]].drop_duplicates(),
        population=pd.DataFrame(1.0, counties, range(cells.CELLS)),
        covered=pd.Series(1.0, STATES),
        covariates=pd.DataFrame({"poverty": poverty, "rural_urban": codes}, counties),
        covariate_sds=pd.Series(dtype=float),
        neighbours=(),
        concentration=pd.Series(dtype=float),
        state_neighbours=(*PAIRS, *((b, a) for a, b in PAIRS)),
    )
    return survey, geography, design


def _dump(values: dict[str, Any]) -> str:
    lines = []
    for name, value in values.items():
        array = np.asarray(value, dtype=float)
        text = f"c({', '.join(map(repr, array.ravel('F').tolist()))})"
        if array.ndim == 2:
            text = f"structure({text}, .Dim = c{array.shape})"
        lines.append(f'"{name}" <- {text}\n')
    return "".join(lines)


def run_jags(survey: pd.DataFrame, design: Floats, iterations: int) -> dict[str, Floats]:
    """Parameter by draw, for each monitored node."""
    cases, others = survey["weight"].to_numpy().reshape(2, -1)
    size = design.shape[1]
    # Weighted least squares on the log rates gives coordinates in which JAGS mixes well.
    weighted = design.T * (cases + 0.5)
    precision = weighted @ design + np.diag(np.where(np.arange(size) < FIXED, 0, 5))
    data = {
        "design": design,
        "cases": cases,
        "others": others,
        "centre": np.linalg.solve(precision, weighted @ np.log((cases + 0.5) / (cases + others))),
        "root": np.linalg.cholesky(np.linalg.inv(precision)),
        "neighbours": [[(a, b) in PAIRS or (b, a) in PAIRS for a in STATES] for b in STATES],
        "identity": np.eye(4),
        "size": size,
        "fixed": FIXED,
        "states": len(STATES),
        "zero_answers": 0,
        "zero_determinant": 0,
        "zero_fixed": np.zeros(FIXED),
        "zero_age": np.zeros((11, 4)),
        "zero_state": np.zeros((len(STATES), 4)),
    }
    nodes = ("effects", "lambda", "v", "log_age_sd", "log_state_sd")
    script = ["model in model.bug", "data in data.R", "compile", "parameters in start.R"]
    script += ["initialize", "adapt 200", "update 100", *(f"monitor {node}" for node in nodes)]
    script += [f"update {iterations}", "coda *", "exit", ""]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model.bug").write_text(Path(__file__).with_suffix(".bug").read_text())
        (folder / "data.R").write_text(_dump(data))
        start = _dump({"z": np.zeros(size), ".RNG.seed": 1})
        (folder / "start.R").write_text(start + '".RNG.name" <- "base::Mersenne-Twister"\n')
        (folder / "script").write_text("\n".join(script))
        subprocess.run(["jags", "script"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        labels = np.loadtxt(folder / "CODAindex.txt", dtype=str, usecols=0)
        draws = np.loadtxt(folder / "CODAchain1.txt", usecols=1).reshape(len(labels), -1)
    return {node: draws[np.char.startswith(labels, f"{node}[")] for node in nodes}


def pair_up(fit: Fit, jags: dict[str, Floats]) -> dict[str, tuple[Floats, Floats]]:
    effects = {effect.term: effect.draws for effect in fit.effects}
    races = [cells.RACES.index(name) for name in GROUPS]

    def by_group(term: str) -> Floats:
        return effects[term].reshape(-1, len(cells.RACES), effects[term].shape[1])[:, races]

    fixed, steps, states = np.split(jags["effects"], [FIXED, FIXED + 44])
    return {
        "intercept": (effects["centred_intercept"], fixed[:1]),
        "group": (by_group("race")[0, 1:], fixed[1:4]),
        "education": (effects["education"][1:], fixed[4:7]),
        "poverty": (effects["covariate"], fixed[7:8]),
        "rural_urban": (effects["rural_urban"][np.array(CODES[1:]) - 1], fixed[8:]),
        "age": (by_group("age_by_race")[:12], np.tensordot(WALK, steps.reshape(11, 4, -1), 1)),
        "state": (by_group("state"), states),
        "dependence": (effects["state_dependence"][:-1], jags["lambda"][:-1]),
        "v1, v2": (np.vstack([effects["v1"], effects["v2"]]), jags["v"]),
        "log age SD": (np.log(by_group("age_step_sd")), jags["log_age_sd"]),
        "log state SD": (np.log(by_group("state_sd")), jags["log_state_sd"]),
    }


def compare(*both: Floats) -> dict[str, float]:
    ours, theirs = (draws.reshape(-1, draws.shape[-1]) for draws in both)
    errors = [[float(arviz.mcse(row[None]).item()) for row in side] for side in (ours, theirs)]
    gap = np.abs(ours.mean(axis=1) - theirs.mean(axis=1))
    ratio = ours.std(axis=1) / theirs.std(axis=1)
    return {
        "parameters": len(gap),
        "largest gap in SDs": np.max(gap / theirs.std(axis=1)),
        "in Monte Carlo errors": np.max(gap / np.hypot(errors[0], errors[1])),
        "least SD ratio": ratio.min(),
        "greatest SD ratio": ratio.max(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=2000, help="of JAGS")
    survey, geography, design = generate(np.random.default_rng(2009))
    jags = run_jags(survey, design, parser.parse_args().iterations)
    women = (np.indices(cells.SHAPE)[1].ravel() == 0).astype(float)
    settings = Settings(
        model="relative_risk", as_published=True, weights="rescaled", draws=4000, seed=20140415
    )
    with threadpool_limits(1, "blas"):
        fits = fit_relative_risk("cvd", survey.query("respondents > 0"), women, geography, settings)
    pairs = pair_up(fits["female"], jags)
    table = pd.DataFrame({term: compare(*pair) for term, pair in pairs.items()}).T
    print(table.round(2).to_string())
    print({key: fits["female"].about[key] for key in ("r_hat", "divergences", "attempts")})
    if table["in Monte Carlo errors"].max() > LARGEST_GAP:
        sys.exit("The two fits disagree.")


if __name__ == "__main__":
    main()
