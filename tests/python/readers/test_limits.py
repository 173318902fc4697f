"""Past a limit, the refusal is quick and needs little memory."""

import errno
import gzip
import io
import json
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from damage import members, read_or_refuse, zip_of
from reader_checks import refusal, saved
from test_read_dhc import dhc_zip
from test_read_survey import fixed_width, written

from tractwise import limits

CAPPED = """
import json, resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_DATA, (1500 << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from tractwise.errors import InputError
from tractwise.readers import read_survey, read_tables
from tractwise.study import load_study
READ = {
    "survey": lambda path: read_survey(path, ["_STATE"]),
    "yml": load_study,
    "population": lambda path: list(read_tables(path, "population")),
    "covariates": lambda path: list(read_tables(path, "covariates")),
}
told = {}
for path in Path(sys.argv[1]).iterdir():
    try:
        READ[path.suffix[1:]](path)
    except InputError as error:
        told[path.name] = str(error)
print(json.dumps(told))
"""
TABLE = b"_STATE,AGE\n19,40\n"
LONG = b"1" * 1_100_000
ZEROS = gzip.compress(bytes(10**7))  # gzip files may be joined end to end


def stating(content, size):
    """The zip, with its last member's stated size changed."""
    at = content.rindex(b"PK\x01\x02") + 24
    return content[:at] + struct.pack("<I", size) + content[at + 4 :]


def of_200_gb(_):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("a", TABLE)
        archive.infolist()[0].file_size = 200 * 10**9
    return packed.getvalue()


def nested(pack, times):
    return pack(nested(pack, times - 1)) if times else TABLE


def workbook_reaching(cell):
    def make(folder):
        parts = members(written(folder, "excel"))
        row = f'<row r="{cell[3:]}"><c r="{cell}"><v>1</v></c></row></sheetData>'.encode()
        sheet = "xl/worksheets/sheet1.xml"
        return zip_of(parts | {sheet: parts[sheet].replace(b"</sheetData>", row)})

    return make


def dhc_with(member, tail):
    def make(folder):
        parts = members(dhc_zip(folder).read_bytes())
        return zip_of(parts | {member: parts[member] + tail})

    return make


def parquet(table, times=1):
    sink = io.BytesIO()
    with pq.ParquetWriter(sink, table.schema) as writer:
        for _ in range(times):
            writer.write_table(table)
    return sink.getvalue()


def stata_claiming_a_billion_rows(folder):
    content = written(folder, "stata")
    return content[:6] + struct.pack("<I", 10**9) + content[10:]


def r_sequence(_):
    """`1:2e9`, as R saves it in ASCII."""
    symbols = "2 1 262153 14 compact_intseq 2 1 262153 4 base 2 13 1 13 254"
    return f"A 3 262656 197888 5 UTF-8 238 {symbols} 14 3 2000000000 1 1 254 ".replace(" ", "\n")


def own(sql):
    return json.dumps({"measures": [{"name": "m", "case": sql, "asked": True}]})


def aliases(first, form, count):
    lines = (f"a{n + 1}: &a{n + 1} {form.replace('*', f'*a{n}')}" for n in range(count))
    return "\n".join([f"a0: &a0 {first}", *lines])


WIDE = ["_STATE", *(f"c{n}" for n in range(20_000))]
CASES = {
    "stream.survey": (ZEROS * 200, "500 times its size"),
    "streams in a zip.survey": (zip_of(dict.fromkeys("abc", ZEROS * 5)), "500 times its size"),
    "zip.survey": (stating(zip_of({"a": TABLE}), 10**9), "500 times its size"),
    "vast.population": (of_200_gb, "limit of 100 GB"),
    "understated.survey": (stating(zip_of({"a": LONG}), 10), "damaged"),
    "bzip2 member.survey": (zip_of({"a": TABLE}, zipfile.ZIP_BZIP2), "kind of compression"),
    "state zip.population": (lambda f: stating(dhc_zip(f).read_bytes(), 10**9), "500 times"),
    "workbook.survey": (lambda f: stating(written(f, "excel"), 10**9), "500 times its size"),
    "nested streams.survey": (nested(gzip.compress, 5), "limit of 4 deep"),
    "nested zips.survey": (nested(lambda inner: zip_of({"a": inner}), 5), "limit of 4 deep"),
    "members.survey": (
        lambda _: zip_of(dict.fromkeys("ab", zip_of(dict.fromkeys(WIDE[:5001], b"") | {"t": "t"}))),
        "10,000 files",
    ),
    "far cell.survey": (workbook_reaching("XFD1048576"), "50,000,000 cells"),
    "columns.survey": (",".join(WIDE), "20,000 columns"),
    "JSON columns.survey": (json.dumps([WIDE]), "20,000 columns"),
    "Parquet columns.survey": (
        lambda _: parquet(pa.table([pa.nulls(0)] * len(WIDE), WIDE), 0),
        "20,000 columns",
    ),
    "first line.survey": (b"x" + LONG, "Line 1 is longer than the limit of 1,000,000"),
    "later line.survey": (TABLE + b"19,40\n" * 60 + LONG, "Line 63 is longer"),
    "value.survey": (TABLE + b"\n1," + LONG[:200_000], "131,072 characters"),
    "ASC line.survey": (fixed_width(2012).encode() + LONG, "Line 2 is longer"),
    "header line.population": (dhc_with("algeo2020.dhc", LONG), "Line 6 is longer"),
    "segment line.population": (dhc_with("al000092020.dhc", LONG), "Line 6 is longer"),
    "short rows.covariates": (
        ",".join(["county", *WIDE[1:1000]]) + "\n" + "01001\n" * 500_000,
        "1000 columns, but line",
    ),
    "rows.survey": (
        lambda _: parquet(pa.table({"_STATE": pa.nulls(10**6)}), 51),
        "50,000,000 rows",
    ),
    "Stata rows.survey": (stata_claiming_a_billion_rows, "50,000,000 rows"),
    "R sequence.survey": (r_sequence, "50,000,000 rows"),
    "size.yml": ("#" * 1_000_001, "1,000,000 characters"),
    "value.yml": ("seed: 1" + ":1" * 10_000, "line 1 is longer than the limit of 10,000"),
    "depth.yml": ("a: " + "[" * 2000, "20 deep"),
    "loop.yml": ("measures: &a [*a]", "20 deep"),
    "alias depth.yml": (aliases("x", "[*]", 30), "20 deep"),
    "aliases.yml": (aliases("''", "[*,*,*,*,*,*,*,*,*]", 12), "50,000 values"),
    "merges.yml": (aliases("{k: v}", "{<<: [*,*,*,*,*,*,*,*,*]}", 8), "50,000 values"),
    "long aliases.yml": (aliases("x" * 9000, "[*,*,*,*,*,*]", 3), "1,000,000 characters"),
    "measures.yml": (f"measures: {WIDE[:1001]}", "1,000 measures"),
    "draws.yml": ("measures: [copd]\ndraws: 10001", "`draws` .* 10000"),
    "brackets.yml": (own("(" * 1500 + "a" + ")" * 1500), "limit of 100 levels"),
    "functions.yml": (own("abs(" * 21 + "a" + ")" * 21), "20 of brackets"),
    "nullif.yml": (own("nullif(" * 20 + "a" + ", 1)" * 20), "10,000 terms"),
    "between.yml": (own("(" * 16 + "a" + " between 0 and 1)" * 16), "10,000 terms"),
    "case.yml": (own("case " * 9 + "a" + (" when 1 then 1" * 9 + " end") * 9), "10,000 terms"),
    "bits.yml": (own("a" + "::bit::text::blob" * 20), "may not hold"),
    "array.yml": (own("a::int[99999][99999] is null"), "may not hold"),
    "wildcards.yml": (own(f"a like '{'%a' * 30}_'"), "at most 4 `%`"),
    "text.yml": (own(f"a = '{'a' * 201}'"), "200 characters"),
}


@pytest.fixture(scope="module")
def told(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces the cap on memory")
    folder, scratch = tmp_path_factory.mktemp("past"), tmp_path_factory.mktemp("scratch")
    for name, (content, _) in CASES.items():
        saved(folder, content(scratch) if callable(content) else content, name)
    outcome = subprocess.run([sys.executable, "-c", CAPPED, folder], capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stderr[-2000:]
    return json.loads(outcome.stdout)


@pytest.mark.parametrize("name", CASES)
def test_a_refusal_under_a_cap_names_the_file_and_the_limit(told, name):
    assert re.search(f"{name}.*: .*{CASES[name][1]}", told[name])


def test_archives_at_the_limit_of_depth_are_read(tmp_path):
    assert read_or_refuse(saved(tmp_path, nested(gzip.compress, 4)), "survey") is None


@pytest.mark.parametrize(
    ("limit", "most", "form"),
    [("CELLS", 150, "excel"), ("RECORDS", 29, "csv"), ("WHOLE_FILE_GB", 0, "rds")],
)
def test_limits_too_high_to_reach_in_a_test(tmp_path, monkeypatch, limit, most, form):
    lowered = getattr(limits, limit)._replace(most=most)
    monkeypatch.setattr(limits, limit, lowered)
    path = saved(tmp_path, written(tmp_path, form))
    assert str(read_or_refuse(path, "survey")) == str(lowered.refusal(path))


@pytest.mark.parametrize("content", [gzip.compress(TABLE), zip_of({"a": TABLE})], ids=["gz", "zip"])
@pytest.mark.parametrize("foreseen", [True, False])
def test_a_full_disk_is_told_as_such(tmp_path, monkeypatch, content, foreseen):
    def no_space(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    if foreseen:
        monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=10**6))
    else:
        monkeypatch.setattr(tempfile, "NamedTemporaryFile", no_space)
    assert "disk is too full" in refusal(saved(tmp_path, content))


def test_running_out_of_memory_is_told_as_such(tmp_path, monkeypatch):
    monkeypatch.setattr(json, "loads", lambda _: bytes(2**60))
    assert "not enough memory" in refusal(saved(tmp_path, '[["county"]]'))


def test_the_manual_states_every_limit():
    manual = (Path(__file__).parents[3] / "docs/reference/limits.md").read_text()
    for name, limit in vars(limits).items():
        if name.isupper() and not re.search("^_|^GB$|BYTES$", name):
            assert re.search(rf"\| {getattr(limit, 'most', limit):,}\b", manual), name
