"""A small valid file of each format, and ways to damage it."""

import gzip
import io
import json
import re
import zipfile
from typing import NamedTuple

import test_read_boundaries as boundaries
import test_read_survey as survey
from test_read_census_layouts import county_estimates, state_zip
from test_read_dhc import dhc_zip, forms
from test_read_geography import GEOCORR

from tractwise.errors import InputError
from tractwise.readers.files.failures import UnforeseenError
from tractwise.readers.survey.records import read_survey
from tractwise.readers.tables import read_tables

ODD_BYTES = [b"", b"\0", b"\xff\xff\xff\x7f", b"\xff", b"\xc3", b'"', b"\n", b"\r", b",", b";"]
ODD_BYTES += [b"|", b"\t", b" ", b"[", b"{", b"\xef\xbb\xbf", b"\xff\xfe"]
ODD_VALUES = ["", "-1", "0", "1e999", "nan", "inf", "9" * 30, "1,5", "1.5", "²", "٣", "é", "null"]
ODD_VALUES += ["[]", "{}", "true", "state", "county", "name", "\\ud800", "(", "1" * 5000]


class Sample(NamedTuple):
    role: str
    content: bytes | dict[str, bytes]  # a zip's members are damaged inside a sound zip


def zip_of(members, compression=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, compression)
    return packed.getvalue()


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


_TOPOLOGY = {
    "type": "Topology",
    "objects": {
        "a": {
            "type": "GeometryCollection",
            "geometries": [{"type": "Polygon", "arcs": [[0]], "id": "01001"}],
        }
    },
    "arcs": [[[0, 0], [1, 0], [1, 1], [0, 0]]],
}
_TEXTS = {
    "population": {
        "plain": "county,age,sex,race,population\n01001,18-24,male,white,2.5\n",
    },
    "covariates": {
        "covariates": 'tract;name;poverty;income\n01001020100;"A; b";0,125;1.234,5\n',
        "ACS": "GEO_ID,NAME,B17001_001E,B17001_002E\n0500000US01001,A,100,10\n",
        "rural": "FIPS,State,County_Name,RUCC_2013\n01001,AL,A,2\n",
    },
    "geography": {
        "adjacency": '"A County, AL"\t01001\t"A County, AL"\t01001\n\t\t"B County, AL"\t01003\n',
        "areas": "tract,district,share\n01001020100,North,0.5\n01001020100,South,0.5\n",
        "geocorr": GEOCORR,
        "relationships": "ZCTA5,STATE,CD,GEOID,POPPT,ZPOP\n50010,19,03,1903,10,80\n",
        "assignments": "BLOCKID,CD113\n010010201001000,02\n",
        "TopoJSON": json.dumps(_TOPOLOGY),
    },
    "survey": {"ASC": survey.fixed_width(2012) * 2},
}


def samples(folder):
    found = {
        name: Sample(role, text.encode())
        for role, texts in _TEXTS.items()
        for name, text in texts.items()
    }
    found |= {form: Sample("survey", survey.written(folder, form)) for form in survey.WRITERS}
    csv = found["csv"].content
    found |= {
        "workbook parts": Sample("survey", members(found["excel"].content)),
        "utf-16": Sample("survey", csv.decode().encode("utf-16")),
        "zip": Sample("survey", zip_of({"a.csv.gz": gzip.compress(csv, mtime=0), "b.txt": "b"})),
        **{kind: Sample("survey", survey.PACKINGS[kind](csv)) for kind in ("gzip", "bzip2", "xz")},
    }
    tables = forms(folder, "P012I{:03}", "2010 Census: SF 1a")
    wide, long, extract, reply = (path.read_bytes() for path in tables)
    codebook = (folder / "nhgis1_block_codebook.txt").read_bytes()
    population = {
        "wide": wide,
        "long": long,
        "JSON": reply,
        "NHGIS": {"nhgis1_block.csv": extract, "nhgis1_block_codebook.txt": codebook},
        "estimates": county_estimates(folder, "e.csv", {1: 1, 2: 1, 3: 3, 4: 4}).read_bytes(),
        "SF1": members(state_zip(folder, [4, 7, 8]).read_bytes()),
        "DHC": members(dhc_zip(folder).read_bytes()),
        "DHC zip": dhc_zip(folder).read_bytes(),
    }
    shapefile = boundaries.zipped(boundaries.written(folder / "a.shp"))
    maps = {
        "shapefile": members(shapefile.read_bytes()),
        "GeoJSON": boundaries.written(folder / "b.geojson").read_bytes(),
        "GeoPackage": boundaries.written(folder / "c.gpkg").read_bytes(),
    }
    found |= {name: Sample("population", content) for name, content in population.items()}
    return found | {name: Sample("geography", content) for name, content in maps.items()}


def damaged(content, random):
    if isinstance(content, dict):
        name = random.choice(sorted(content))
        return zip_of(content | {name: damaged(content[name], random)})
    for _ in range(random.choice([1, 1, 2, 4])):
        start = random.randrange(len(content) + 1)
        odd = random.choice([*ODD_BYTES, random.randbytes(1)])
        words = list(re.finditer(rb"[\w.]+", content[:20_000]))
        way = random.randrange(10)
        if way < 4:
            end, new = start + len(odd), odd
        elif way < 7 and words:
            start, end = random.choice(words).span()
            new = random.choice([random.choice(ODD_VALUES).encode(), random.choice(words)[0]])
        elif way < 8:
            end, new = start + random.randrange(40), odd
        elif way < 9:
            end, new = start, content[start : start + random.randrange(200)]
        else:
            end, new = len(content), b""
        content = content[:start] + new + content[end:]
    return content


def read(path, role):
    if role == "survey":
        return read_survey(path, survey.WANTED).records.num_rows
    return sum(len(piece.table) for piece in read_tables(path, role, 2011))


def read_or_refuse(path, role):
    """The refusal, if any. A crash that only the last resort caught is still a crash."""
    try:
        read(path, role)
    except UnforeseenError:
        raise
    except InputError as error:
        return error
    return None
