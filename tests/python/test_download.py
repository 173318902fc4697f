"""`init` and `download`, against a server on loopback that misbehaves on request."""

import csv
import io
import os
import ssl
import threading
import zipfile
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import product
from types import SimpleNamespace

import pandas as pd
import pytest
import trustme

from tractwise.cli import main
from tractwise.commands import download
from tractwise.commands.public_files import PublicFile, find_state, public_files
from tractwise.errors import InputError
from tractwise.project import read_seed
from tractwise.study import load_study, read_keys
from tractwise.study.settings import YEARS

FILE = PublicFile("survey", "https://example.test/a.zip", secrets={"key": "SECRET"})


def zipped(seed):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.txt", bytes([seed]) * 400_000)
    return buffer.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        act = server.script.pop(0) if server.script else "well"
        server.seen.append((self.path, self.headers["Range"]))
        if act == "hang up":
            return
        if isinstance(act, int):
            return self.send_error(act)
        if act == "change":
            server.body = zipped(2)
        body, start, version = server.body, 0, f'"{hash(server.body)}"'
        if self.headers["If-Range"] == version and act != "ignore range":
            start = int(self.headers["Range"][6:-1]) + (act == "wrong range")
        body = {"page": b"<!DOCTYPE html>", "flip": body[:99] + b"x" + body[100:]}.get(act, body)
        self.send_response(206 if start else 200)
        self.send_header("ETag", version)
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(body) - 1}/{len(body)}")
        if act != "cut, with no length":
            self.send_header("Content-Length", str(len(body) - start))
        self.end_headers()
        self.wfile.write(body[start : start + 150_000] if "cut" in act else body[start:])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(download, "WAITS", (0, 0, 0))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("CENSUS_API_KEY", raising=False)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.script, running.seen, running.body = [], [], zipped(1)
        running.address = f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.shutdown()


@pytest.mark.parametrize(
    "script",
    [
        [503, "hang up"],
        ["cut", "ignore range"],
        ["cut", "wrong range"],
        ["cut", "change"],
        ["cut, with no length"],
        ["flip"],
        ["page"],
    ],
)
def test_a_bad_reply_is_never_kept(server, tmp_path, script):
    server.script = script
    assert download.fetch(FILE, tmp_path, server.address).read_bytes() == server.body


def test_a_broken_transfer_resumes_and_the_cache_spares_the_next(server, tmp_path):
    server.script = ["cut", 500, 500, 500]
    with pytest.raises(InputError, match="After 4 tries, the server answered 500"):
        download.fetch(FILE, tmp_path, server.address)
    for _ in range(2):
        assert download.fetch(FILE, tmp_path, server.address).read_bytes() == server.body
    assert len(server.seen) == 5
    assert int(server.seen[-1][1][6:-1]) > 100_000


@pytest.mark.parametrize("script", [[404], ["hang up"] * 4])
def test_a_failure_names_the_address_but_not_the_key(server, tmp_path, capsys, script):
    server.script = list(script)
    with pytest.raises(InputError, match=r"example\.test/a\.zip.*`survey` folder") as failure:
        download.fetch(FILE, tmp_path, server.address)
    assert len(server.seen) == len(script)
    assert "SECRET" in server.seen[0][0]
    assert "SECRET" not in str(failure.value) + "".join(capsys.readouterr())


def test_init_and_download_make_a_study_and_one_failure_spares_the_rest(server, tmp_path, capsys):
    study = tmp_path / "iowa"
    assert main(["init", str(study), "--state", "iowa", "--year", "2012"]) == 0
    assert main(["init", str(study), "--state", "OH", "--year", "2012"]) == 1
    words = ["download", str(study), "--cache", str(tmp_path / "cache"), "--mirror", server.address]
    server.script = [404]
    assert main(words) == 1
    assert "LLCP2012XPT.ZIP: The server answered 404" in capsys.readouterr().err
    assert len(os.listdir(study / "population")) == 2  # noqa: PTH208
    assert main(words) == 0
    assert len(server.seen) == 10
    assert all(load_study(study).files.values())


@pytest.mark.parametrize("year", YEARS)
def test_every_year_starts_with_measures_that_it_asked(tmp_path, year):
    assert main(["init", str(tmp_path), "--state", "9", "--year", str(year)]) == 0
    for role in ("survey", "population"):
        (tmp_path / role / "file").touch()
    names = [measure.name for measure in load_study(tmp_path).measures]
    assert names == ["copd", "diabetes", "smoking"][year < 2011 :]


def test_addresses_are_the_published_ones(real_data, monkeypatch):
    monkeypatch.delenv("CENSUS_API_KEY", raising=False)
    iowa = find_state("IA", "")
    with (real_data / "brfss/cdc_format/downloads_by_year.csv").open() as file:
        surveys = {int(row["year"]): row["source_url"] for row in csv.DictReader(file)}
    assert [public_files(iowa, year)[0].url for year in YEARS] == [surveys[y] for y in YEARS]
    listed = (real_data / "census_block/layouts/download_urls.csv").read_text()
    listed = listed.format(fips="19", USPS="IA").replace("b19013", "c17002")
    early, late = public_files(iowa, 2012), public_files(iowa, 2024)
    for address in (early[1].url, early[4].url, late[2].url, late[9].url):
        assert address in listed
    assert late[1].url.removesuffix("Iowa/ia2020.dhc.zip") in listed


@pytest.mark.parametrize("year", [2012, 2024])
def test_education_income_and_group_quarters_come_too(year, monkeypatch):
    monkeypatch.setenv("CENSUS_API_KEY", "SECRET")
    files = [file for file in public_files(find_state("IA", ""), year) if file.role == "covariates"]
    assert len({file.name for file in files}) == len(files)
    for table in ("c17002", "b15002", "b19001", "b19013", "b26001", "b01003"):
        addresses = [file.url.lower() for file in files if table in file.name]
        assert all(table in address and str(year) in address for address in addresses)
        assert any("tract:*&in=state:19" in a or a.endswith(".dat") for a in addresses)


def test_a_year_newer_than_the_codebook_starts_with_a_notice(tmp_path, capsys):
    assert main(["init", str(tmp_path), "--state", "IA", "--year", "2025"]) == 0
    assert "newer than the codebook" in capsys.readouterr().out
    keys = read_keys(tmp_path)[1]
    assert (len(keys.measures), keys.population_year) == (3, 2025)
    names = [file.name for file in public_files(find_state("IA", ""), 2025)]
    assert {"LLCP2025XPT.zip", "acsdt5y2024-c17002.dat", "cc-est2025-alldata-19.csv"} < set(names)
    assert main(["init", str(tmp_path / "later"), "--state", "IA", "--year", "2099"]) == 1


@pytest.mark.parametrize(
    ("state", "year", "expected"),
    [
        ("IA", 2008, {"co-est00int-alldata-19.csv", "cd116.zip", "gz_2010_19_140_00_500k.zip"}),
        ("IA", 2016, {"CC-EST2020-ALLDATA-19.csv", "cb_2018_us_cd116_500k.zip"}),
        ("CT", 2023, {"cc-est2021-alldata-09.csv", "cb_2020_09_tract_500k.zip"}),
    ],
)
def test_estimates_districts_and_boundaries_come_too(state, year, expected):
    assert expected < {file.name for file in public_files(find_state(state, ""), year)}


@pytest.mark.parametrize(
    ("today", "congress"), [("2023-06-01", 118), ("2027-01-02", 119), ("2027-01-03", 120)]
)
def test_districts_are_those_of_the_congress_that_sits(monkeypatch, today, congress):
    clock = SimpleNamespace(today=lambda: date.fromisoformat(today))
    monkeypatch.setattr("tractwise.commands.public_files.date", clock)
    assert f"cd{congress}.zip" in [file.name for file in public_files(find_state("IA", ""), 2022)]
    with pytest.raises(InputError, match="not on the blocks of 2010"):
        public_files(find_state("IA", ""), 2012, congress)


def test_an_absent_state_is_told_before_anything_is_fetched(server, tmp_path, capsys):
    start = ["init", str(tmp_path), "--state", "FL", "--year", "2021"]
    words = ["download", str(tmp_path), "--cache", str(tmp_path), "--mirror", server.address]
    assert main(start) == 1
    assert main([*start, "--anyway"]) == 0
    allowed = (tmp_path / "study.yml").read_text()
    (tmp_path / "study.yml").write_text(allowed.replace("allow: [absent_state]", ""))
    assert main(words) == 1
    assert capsys.readouterr().err.count("Choose from 2005 to 2020 and 2022 to 2025") == 2
    assert server.seen == []
    (tmp_path / "study.yml").write_text(allowed)
    assert main(words) == 0


def test_absent_states_are_those_without_published_rates(real_data):
    rates = pd.read_csv(real_data / "published/brfss_state_prevalence.csv.gz")
    rates = rates.query("measure == 'diabetes' and state_fips <= 56").dropna(subset="percent")
    present = set(zip(rates["state_fips"], rates["year"], strict=True))
    absent = set(product(set(rates["state_fips"]), set(rates["year"]))) - present
    known = {(int(row["state"]), int(row["absent_year"] or 9999)) for row in read_seed("states")}
    assert absent == {(state, year) for state, year in known if year <= rates["year"].max()}


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_proxys_certificate_is_trusted_once_the_system_or_the_user_does(
    server, tmp_path, monkeypatch, variable
):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    address = server.address.replace("http", "https")
    for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(InputError, match=r"certificate is not trusted.*REQUESTS_CA_BUNDLE"):
        download.fetch(FILE, tmp_path, address)
    authority.cert_pem.write_to_path(tmp_path / "proxy.pem")
    monkeypatch.setenv(variable, str(tmp_path / "proxy.pem"))
    assert download.fetch(FILE, tmp_path, address).read_bytes() == server.body
