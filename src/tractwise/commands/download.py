"""Get a study's public files, through a cache that every study shares."""

import hashlib
import shutil
import ssl
import time
import zipfile
import zlib
from pathlib import Path
from typing import Any

import platformdirs
import requests
import truststore
from filelock import FileLock
from requests.adapters import HTTPAdapter
from requests.exceptions import SSLError
from tqdm import tqdm

from tractwise.commands.public_files import PublicFile, check_present, find_state, public_files
from tractwise.errors import InputError
from tractwise.study import read_keys

WAITS = (1, 3, 10, 30)  # seconds before each further try
_TIMEOUT = 60
_BY_HAND = "Run this again later, or save it with a browser in the study's `{}` folder."
_TRUST = (
    "If a proxy signs it, add the proxy's certificate to the system's store, or set "
    "REQUESTS_CA_BUNDLE to a PEM file that holds it."
)


class _Passing(Exception):
    """A failure that another try may mend."""


class _SystemTrust(HTTPAdapter):
    """Trusts the system's certificates too, among which a workplace puts its proxy's."""

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, **options, ssl_context=_trust())

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, **options, ssl_context=_trust())


def _trust() -> ssl.SSLContext:
    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def _session() -> requests.Session:
    session = requests.Session()
    session.mount("https://", _SystemTrust())
    return session


def _transfer(url: str, file: PublicFile, part: Path) -> None:
    """Add to `part`, if the server vouches that its file is the one that `part` began."""
    mark = part.with_suffix(".version")
    headers, start = {"Accept-Encoding": "identity"}, 0
    if part.exists() and mark.exists() and (version := mark.read_text("latin-1")):
        start = part.stat().st_size
        headers |= {"Range": f"bytes={start}-", "If-Range": version}
    with (
        _session() as session,
        session.get(
            url, params=file.secrets, headers=headers, stream=True, timeout=_TIMEOUT
        ) as reply,
    ):
        status, resumed = reply.status_code, reply.headers.get("Content-Range", "")
        if status == 416 or (status == 206 and not resumed.startswith(f"bytes {start}-")):
            part.unlink(missing_ok=True)
            raise _Passing("the server could not resume")
        if status >= 500 or status in (408, 429):
            raise _Passing(f"the server answered {status}")
        if status not in (200, 206):
            raise InputError(url, f"The server answered {status}.", _BY_HAND.format(file.role))
        if status == 200:
            start = 0
            part.write_bytes(b"")
            version = reply.headers.get("ETag") or reply.headers.get("Last-Modified", "")
            mark.write_text(version, "latin-1")
        length = reply.headers.get("Content-Length", "")
        total = start + int(length) if length.isdigit() else None
        bar = tqdm(desc=file.name, initial=start, total=total, unit="B", unit_scale=True)
        with part.open("ab") as output, bar:
            for chunk in reply.iter_content(1 << 16):  # raises if it ends before its length
                bar.update(output.write(chunk))


def _fault(part: Path, name: str) -> str | None:
    with part.open("rb") as file:
        head = file.read(512).lstrip().lower()
        file.seek(max(part.stat().st_size - 16, 0))
        tail = file.read()
    if not head:
        return "the reply is empty"
    if head.startswith((b"<!doctype", b"<html")):
        return "the reply is a web page, not the file"
    if name.lower().endswith(".zip"):
        try:
            with zipfile.ZipFile(part) as archive:
                is_whole = archive.testzip() is None
        except NotImplementedError:  # its directory, at the very end, is there
            is_whole = True
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError):
            is_whole = False
    else:
        is_whole = not name.endswith(".json") or tail.rstrip().endswith(b"]]")
    return None if is_whole else "the file is damaged or cut short"


def fetch(file: PublicFile, cache: Path, mirror: str | None = None) -> Path:
    """The whole file in the cache. A mirror holds each file at MIRROR/host/path."""
    url = f"{mirror.rstrip('/')}/{file.url.partition('://')[2]}" if mirror else file.url
    folder = cache / hashlib.sha256(url.encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    whole, part = folder / file.name, folder / "download.part"
    with FileLock(folder / "download.lock"):
        if whole.exists():
            return whole
        for wait in (0, *WAITS):
            time.sleep(wait)
            try:
                _transfer(url, file, part)
                if fault := _fault(part, file.name):
                    part.unlink()
                    raise _Passing(fault)
                return part.replace(whole)
            except _Passing as error:
                cause = str(error)
            except requests.RequestException as error:  # its text may hold the API key
                if isinstance(error, SSLError) and "certificate" in str(error).lower():
                    raise InputError(url, "Its certificate is not trusted.", _TRUST) from None
                cause = "the connection failed or broke off"
            print(f"{file.name}: {cause}.")
    raise InputError(url, f"After {len(WAITS) + 1} tries, {cause}.", _BY_HAND.format(file.role))


def download(study: Path, cache: Path | None = None, mirror: str | None = None) -> list[InputError]:
    """Gets all that it can, and returns what it could not."""
    file, keys = read_keys(study)
    if keys.public_files is None:
        raise InputError(
            file, "It has no `public_files`.", "Add `public_files: {state: IA, year: 2012}`, say."
        )
    cache = cache or platformdirs.user_cache_path("tractwise")
    failures = []
    state, year = find_state(keys.public_files.state, file), keys.public_files.year
    if "survey" not in keys.model_fields_set and "absent_state" not in keys.allow:
        check_present(state, year, file, "set `allow: [absent_state]`")
    for wanted in public_files(state, year, keys.public_files.congress, file):
        if wanted.role in keys.model_fields_set:
            print(f"{wanted.name} is not needed: study.yml lists its own `{wanted.role}`.")
            continue
        target = file.parent / wanted.role / wanted.name
        try:
            if not target.exists():
                target.parent.mkdir(exist_ok=True)
                draft = target.with_name(f".{target.name}")  # which a build passes over
                shutil.copyfile(fetch(wanted, cache, mirror), draft)
                draft.replace(target)
            print(f"{wanted.role}/{wanted.name} is ready.")
        except InputError as error:
            failures.append(error)
        if "/saipe/" in wanted.url:
            print(
                "That is poverty by county alone. For tracts' poverty, education, income and "
                "group quarters, set CENSUS_API_KEY and run this again."
            )
    return failures
