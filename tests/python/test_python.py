"""The Python interface, and the manual's notebook."""

import shutil
from importlib import resources
from types import SimpleNamespace

import nbformat
import numpy as np
import pandas as pd
import pytest
import shapely
from manual import ROOT
from nbclient import NotebookClient

import tractwise
from tractwise.cells import AGES, CHAINS
from tractwise.fitting import sampler
from tractwise.results.posterior import by_chain


@pytest.fixture
def results(demo):
    return tractwise.open_results(demo)


def test_the_notebook_builds_queries_and_draws(demo, tmp_path):
    """It starts from the demo's working folder, so that nothing is fitted again."""
    shutil.copytree(demo / "work", tmp_path / "results/work")
    notebook = nbformat.read(ROOT / "docs/guide/notebook.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
    printed = "".join(output.get("text", "") for output in outputs[0])
    assert f"Results are in {tmp_path / 'results/estimates.duckdb'}" in printed
    shown = [output.data for cell in outputs for output in cell if "data" in output]
    assert sum("image/png" in data for data in shown) == 1
    assert any("r_hat" in data["text/plain"] for data in shown)


def test_results_open_by_their_file_their_folder_or_their_study(results, demo, tmp_path):
    (tmp_path / "results").symlink_to(demo)
    (tmp_path / "study.yml").touch()
    for path in (demo / "estimates.duckdb", str(tmp_path), tmp_path / "study.yml"):
        assert tractwise.open_results(path).measures == results.measures
    assert isinstance(results, tractwise.Results)
    assert (resources.files("tractwise") / "py.typed").is_file()


def test_estimates_and_sql_give_the_files_rows(results, demo, query):
    sql = "from estimates where measure = 'cvd' and level = 'zcta' order by geoid"
    pd.testing.assert_frame_equal(results.estimates("cvd", "zcta"), query(demo, sql))
    assert len(results.estimates(level="state")) == 4 * 5
    assert results.sql("from combine_areas(?, 'state', ['91', '92'])", "copd")["areas"][0] == 2


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda r: r.estimates("cpod", "county"), "Did you mean `copd`"),
        (lambda r: r.estimates("diabetes_incidence", "tract"), "no level `tract`"),
        (lambda r: r.posterior("gout"), "no measure `gout`"),
        (lambda r: r.map("copd", "zcta"), "no boundaries of the level `zcta`"),
        (lambda r: tractwise.open_results(r.path.parent / "work"), "no results yet"),
        (lambda r: tractwise.build(r.path.parent / "nowhere"), "nowhere"),
    ],
)
def test_a_wrong_name_is_an_error_and_never_an_empty_frame(results, call, told):
    with pytest.raises(tractwise.InputError, match=told):
        call(results)


@pytest.mark.parametrize(
    ("measure", "chains"), [("copd", 4), ("cvd", 4), ("diabetes_incidence", 1)]
)
def test_the_posterior_holds_every_draw_once_by_chain(results, measure, chains):
    """The demo's incidence is by `laplace`."""
    posterior = results.posterior(measure).posterior
    assert (posterior.sizes["chain"], posterior.sizes["draw"]) == (chains, 1000 // chains)
    values = np.concatenate([posterior[name].to_numpy().ravel() for name in posterior.data_vars])
    stored = results.sql("select value from parameter_draws where measure = ?", measure)["value"]
    np.testing.assert_array_equal(np.sort(values[~np.isnan(values)]), np.sort(stored))
    assert {"county", "state", "race"} <= set(posterior.dims)


def test_the_posteriors_labels_lead_to_their_own_draws(results):
    def stored(fit, parameter):
        sql = "from parameter_draws where fit = ? and parameter = ? order by draw"
        return results.sql(sql, fit, parameter)["value"].to_numpy().reshape(4, -1)

    copd, cvd = (results.posterior(measure).posterior for measure in ("copd", "cvd"))
    assert tuple(copd["age"].to_numpy()) == AGES
    for found, wanted in [
        (copd["county_effect"].sel(county="92001"), ("copd", "county[92001]")),
        (copd["age_by_race"].sel(age="80+", race="black"), ("copd", "age_by_race[80+, black]")),
        (
            copd["income_by_age"].sel(age_band="65+", income="75000+"),
            ("copd", "income_by_age[65+, 75000+]"),
        ),
        (cvd["intercept"].sel(sex="male"), ("cvd: male", "intercept[male]")),
    ]:
        np.testing.assert_array_equal(found, stored(*wanted))


@pytest.mark.parametrize("draws", [100, 250, 1000, 1001, 2003])
def test_thinned_draws_go_back_to_the_samplers_own_chains(monkeypatch, draws):
    length = max(500, -(-draws // CHAINS))
    chain = pd.DataFrame(np.arange(CHAINS).repeat(length).reshape(CHAINS, -1))
    trace = SimpleNamespace(posterior={"x": chain}, sample_stats={"diverging": np.zeros(1)})
    monkeypatch.setattr(sampler, "_run", lambda *_: trace)
    monkeypatch.setattr(sampler, "diagnose", lambda *_: {"converged": True})
    drawn = sampler.sample(None, ["x"], draws, 1, 1)[0]["x"]
    assert (drawn[by_chain(draws, CHAINS)] == np.arange(CHAINS)[:, None]).all()


def test_the_map_gives_each_shape_its_own_rate(results):
    filled, *hatched = results.map("smoking", "county").axes[0].collections
    sql = "from estimates join boundaries using (level, geoid) where measure = 'smoking'"
    counties = results.sql(f"{sql} and level = 'county' order by geoid")
    np.testing.assert_allclose(filled.get_array(), 100 * counties["estimate"])
    middles = np.array(
        [path.get_extents().get_points().mean(axis=0) for path in filled.get_paths()]
    )
    bounds = shapely.bounds(shapely.from_wkb(counties["geometry"].map(bytes)))
    for axis in (0, 1):  # east is to the right, and north is up
        assert np.corrcoef(middles[:, axis], bounds[:, axis] + bounds[:, axis + 2])[0, 1] > 0.99
    unclear = counties["chance_above_study"].between(0.025, 0.975, "neither")
    assert sum(len(part.get_paths()) for part in hatched) == unclear.sum()
