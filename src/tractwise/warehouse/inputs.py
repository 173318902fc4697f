"""Read each input once into Parquet files, kept for as long as the input's content is the same."""

import hashlib
import json
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from tractwise.errors import InputError, say
from tractwise.project import source_digest
from tractwise.readers.files.account import Account
from tractwise.readers.files.archives import companions
from tractwise.readers.formats.base import YearNotHeldError
from tractwise.readers.formats.pieces import SCHEMAS, Piece
from tractwise.readers.tables import read_tables
from tractwise.study import Study, survey

_CODE = ("readers", "study", "cells.py", "limits.py", "warehouse/inputs.py")
_LISTING = pa.schema(
    [(name, pa.string()) for name in ("file", "role", "format", "sha256", "kind", "path", "key")]
    + [("row_count", pa.int64()), ("year", pa.int32())]
    + [("states", pa.list_(pa.struct([("state", pa.string()), ("row_count", pa.int64())])))]
)

About = dict[str, Any]  # what is kept of a file
_CENSUSES = (2020, 2010)
_YEARLY = SCHEMAS["population"].append(pa.field("year", pa.int16()))


def sha256_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(
            path, f"It cannot be opened: {error.strerror}.", "Check the file and its permissions."
        ) from None


def _rows_by_state(table: pa.Table) -> dict[str, int]:
    if "geoid" not in table.column_names:
        return {}
    counts = pc.value_counts(pc.binary_slice(table["geoid"].cast(pa.binary()), 0, 2)).to_pylist()
    return {entry["values"].decode(): entry["counts"] for entry in counts}


def _write(pieces: Iterator[Piece], name: str, folder: Path, account: Account) -> None:
    """One Parquet file for each kind. The folder appears only when it is complete."""
    draft = folder.with_suffix(".draft")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(parents=True)
    writers: dict[str, pq.ParquetWriter] = {}
    formats, populations = set[str](), set[str]()
    states: dict[str, Counter[str]] = defaultdict(Counter)
    with ExitStack() as stack:
        for piece in pieces:
            formats.add(piece.format)
            if piece.kind == "population" and len(piece.table):
                populations.update(piece.table[key][0].as_py() for key in ("level", "source_table"))
            states[piece.kind].update(_rows_by_state(piece.table))
            table = piece.table.append_column("file", pa.repeat(name, piece.table.num_rows))
            if piece.kind not in writers:
                file, ranged = draft / f"{piece.kind}.parquet", ["level", "geoid", "source_table"]
                writer = pq.ParquetWriter(file, table.schema, write_statistics=ranged)
                writers[piece.kind] = stack.enter_context(writer)
            writers[piece.kind].write_table(table)
    about = {
        "format": ", ".join(sorted(formats - {""})),
        "states": states,
        "year": account.year,
        "years": account.years,
        "is_estimates": "estimates" in populations,
        "has_small_areas": not populations.isdisjoint({"tract", "block_group", "block", "zcta"}),
    }
    (draft / "about.json").write_text(json.dumps(about), encoding="utf-8")
    draft.rename(folder)


def _read(
    study: Study, role: str, path: Path, year: int | None, account: Account
) -> Iterator[Piece]:
    if role == "survey":
        yield from survey.read(study, path, account)
    else:
        yield from read_tables(path, role, year, account)  # type: ignore[arg-type]
    yield Piece("", "account", account.table())


def named_files(study: Study) -> list[tuple[str, Path, str]]:
    """Each file's role, path and short name. Files that would share a name get whole paths."""
    short = {path: study.short_name(path) for paths in study.files.values() for path in paths}
    uses = Counter(short.values())
    parts = {part for path in short for part in companions(path)}
    return [
        (role, path, short[path] if uses[short[path]] == 1 else str(path))
        for role, paths in study.files.items()
        for path in paths
        if path not in parts
    ]


def _dated(pieces: Iterator[Piece], year: int | None) -> Iterator[Piece]:
    for piece in pieces:
        if piece.kind == "population":
            years = pa.repeat(pa.scalar(year, pa.int16()), len(piece.table))
            yield Piece(piece.format, "yearly_population", piece.table.append_column("year", years))
        elif piece.kind == "account":
            yield piece


def load_file(
    study: Study, cache: Path, role: str, path: Path, name: str, year: int | None = None
) -> tuple[Path, About]:
    """`year` takes the place of the study's `population_year`. With `by_year`, a file that lacks
    that year serves for its own years alone."""
    try:
        return _load(study, cache, role, path, name, year)
    except YearNotHeldError as error:
        if not (study.by_year and study.keys.population_year):
            raise
        folder, about = _load(study, cache, role, path, name, error.years[0], is_yearly=True)
        return folder, about | {"refusal": error}


def _load(
    study: Study,
    cache: Path,
    role: str,
    path: Path,
    name: str,
    year: int | None,
    is_yearly: bool = False,
) -> tuple[Path, About]:
    about = {"file": name, "role": role, "sha256": sha256_of(path)}
    year, public = year or study.keys.population_year, study.keys.public_files
    account = Account(study.unchecked, public.year if public else None)
    choices = survey.choices(study) if role == "survey" else [year, account.usual_year]
    code = source_digest(*_CODE)
    parts = [sorted(study.unchecked), is_yearly, *map(sha256_of, companions(path))]
    folder = (
        cache / hashlib.sha256(json.dumps([about, choices, code, parts]).encode()).hexdigest()[:32]
    )
    if not folder.exists():
        say(f"Reading {name}" + f" for {year}" * is_yearly)
        pieces = _read(study, role, path, year, account)
        _write(_dated(pieces, year) if is_yearly else pieces, name, folder, account)
    return folder, about | json.loads((folder / "about.json").read_bytes())


def _listed(folder: Path, about: About, **kinds: str | None) -> Iterator[About]:
    """`kinds` gives a table another kind, or with None leaves it out."""
    for path in folder.glob("*.parquet"):
        if kind := kinds.get(path.stem, path.stem):
            states = list(about["states"].get(path.stem, {}).items())
            yield about | {
                **{"kind": kind, "path": str(path), "key": folder.name, "states": states},
                "row_count": pq.read_metadata(path).num_rows,
            }


def load_inputs(study: Study, cache: Path, threads: int) -> pa.Table:
    """List the cached tables: one row for each input file and kind of table in it."""
    blank = cache / "blank"  # so that every source has its columns, whatever the study gives
    shutil.rmtree(blank, ignore_errors=True)
    schemas = SCHEMAS | survey.schemas(study) | {"later_population": SCHEMAS["population"]}
    schemas["yearly_population"] = _YEARLY
    _write((Piece("", kind, s.empty_table()) for kind, s in schemas.items()), "", blank, Account())
    files, pool = named_files(study), ThreadPoolExecutor(threads)
    try:
        loaded = list(pool.map(lambda file: load_file(study, cache, *file), files))
    finally:
        pool.shutdown(cancel_futures=True)
    start = _starting_year(study, [about for _, about in loaded])
    rows = list(_listed(blank, {"states": {}}))
    for file, (folder, about) in zip(files, loaded, strict=True):
        if start and about["is_estimates"]:
            rows += _listed(folder, about, population="later_population")
            rows += _listed(*load_file(study, cache, *file, start), names=None, account=None)
        else:
            rows += _listed(folder, about, yearly_population=None)
    if study.by_year:
        rows += _yearly(study, cache, files, loaded)
    for unused in set(cache.iterdir()) - {cache / row["key"] for row in rows}:
        shutil.rmtree(unused)
    return pa.Table.from_pylist(rows, _LISTING)


def _yearly(
    study: Study,
    cache: Path,
    files: Sequence[tuple[str, Path, str]],
    loaded: Sequence[tuple[Path, About]],
) -> Iterator[About]:
    """The population of the years nearest to the survey's, and of the study's own to compare."""
    dated = [
        (file, about) for file, (_, about) in zip(files, loaded, strict=True) if about["years"]
    ]
    own = {about["year"] for _, about in dated if "refusal" not in about}
    if dated and not own:
        raise dated[0][1]["refusal"]
    surveys = (folder / "survey.parquet" for folder, about in loaded if about["role"] == "survey")
    wanted = own.union(*map(survey.possible_years, surveys))
    for file, about in dated:
        for year in sorted({min(about["years"], key=lambda y: abs(y - w)) for w in wanted}):
            yield from _listed(*_load(study, cache, *file, year, is_yearly=True), account=None)


def _starting_year(study: Study, files: Sequence[About]) -> int | None:
    """The year that small areas' counts are carried from: that of their tables, if the county
    estimates hold it beside their own."""
    asked = study.keys.carry_population
    estimates = [about for about in files if about["is_estimates"]]
    small = [about for about in files if about["has_small_areas"]]
    if asked is False or not small or not (asked or estimates):
        return None
    held = set.intersection(*(set(about["years"]) for about in estimates)) if estimates else set()
    stated = {about["year"] for about in small} - {None}
    later = {about["year"] for about in estimates}
    if asked and not stated and len(later) == 1 and None not in later:
        censuses = [year for year in _CENSUSES if year in held]
        stated = set([year for year in censuses if year <= min(later)][:1] or censuses[-1:])
    if len(stated) == len(later) == 1 and stated <= held:
        return None if stated == later else stated.pop()
    if asked:
        raise InputError(
            study.file,
            "`carry_population` needs county estimates that hold both `population_year` and the "
            "one year of the smaller areas' tables.",
            "List the CC-EST ALLDATA file that starts at their census, or remove the setting.",
        )
    return None
