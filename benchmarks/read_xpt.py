"""Time and peak memory of reading a national-sized SAS transport file, plain and zipped."""

import argparse
import multiprocessing
import resource
import tempfile
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat

from tractwise.readers.survey.records import read_survey

BATCH = 1000  # distinct records; at 8 bytes a value they fill whole 80-byte cards


def write(path: Path, batches: int, columns: int) -> pd.DataFrame:
    """ReadStat writes one batch of records, which is then repeated. Returns that batch."""
    rng = np.random.default_rng(0)
    codes = rng.choice([1, 2, 3, 7, 9, np.nan], (BATCH, columns - 2))
    batch = pd.DataFrame(codes).add_prefix("Q")
    batch = batch.assign(_STATE=rng.integers(1, 57, BATCH), _LLCPWT=rng.lognormal(6, 1, BATCH))
    pyreadstat.write_xport(batch, path, file_format_version=5)
    records = path.read_bytes()[-BATCH * columns * 8 :]
    with path.open("ab") as file:
        for _ in range(batches - 1):
            file.write(records)
    return batch


def read(path: Path, expected: pd.DataFrame, batches: int) -> str:
    started, cpu = time.monotonic(), time.process_time()
    records = read_survey(path, list(expected)).records
    seconds, cpu = time.monotonic() - started, time.process_time() - cpu
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9  # Linux gives KiB
    for name, values in expected.items():
        np.testing.assert_array_equal(records[name].to_numpy(), np.tile(values, batches))
    return f"{seconds:.1f} s, {cpu:.1f} s of CPU, {gigabytes:.2f} GB"


def main() -> None:
    from harness import machine  # here, to keep dbt out of the measured processes

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--thousands", type=int, default=500, help="of records")
    parser.add_argument("--columns", type=int, default=450)
    parser.add_argument("--wanted", type=int, nargs="+", default=[30, 150], help="columns to read")
    arguments = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        plain, zipped = Path(folder, "survey.xpt"), Path(folder, "survey.zip")
        batch = write(plain, arguments.thousands, arguments.columns)
        with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.write(plain, plain.name)
        spawn = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as fresh:
            for path in (plain, zipped):
                for wanted in arguments.wanted:
                    spread = np.linspace(0, arguments.columns - 1, wanted).astype(int)
                    run = fresh.submit(read, path, batch.iloc[:, spread], arguments.thousands)
                    size = path.stat().st_size / 1e9
                    print(f"{path.name} ({size:.2f} GB), {wanted} columns: {run.result()}")


if __name__ == "__main__":
    main()
