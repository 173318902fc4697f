"""The dbt-duckdb plugin that opens a study. profiles.yml names this module."""

import logging
from pathlib import Path
from typing import Any

import duckdb
from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError
from threadpoolctl import threadpool_limits

from tractwise.errors import InputError, unwritable
from tractwise.results import sql_text
from tractwise.warehouse import build, functions, interrupts, quantiles
from tractwise.warehouse.working_folder import without_log


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        assert self.creds is not None
        logging.raiseExceptions = False  # or a full disk gives a traceback for each line of the log
        study = plugin_config["study"]
        self.file, results = Path(self.creds.path), str(plugin_config.get("results", ""))
        if "#" in results or "?" in results:
            self.file = Path(results, "work", self.file.name)
        self.file = self.file.resolve()
        try:
            self.build = build.start(Path(study) if study else None, self.file.parent)
        except OSError as error:
            raise DbtRuntimeError(str(unwritable(self.file, error))) from None
        except InputError as error:
            raise DbtRuntimeError(str(error)) from None
        # Only a file that is attached can do without its log.
        self.creds.path = ":memory:" if without_log(self.file) else str(self.file)

    def update_connection_config(self, creds: DuckDBCredentials, config: dict[str, Any]) -> None:
        config.update(
            memory_limit=f"{self.build.sql_memory}B",
            threads=self.build.threads,
            preserve_insertion_order=False,
            disabled_compression_methods="alprd",  # slow on draws, and saves little
            autoinstall_known_extensions=False,
            temp_directory=f"{self.file}.tmp",
        )

    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        if option := without_log(self.file):
            conn.execute(f"attach {sql_text(self.file)} ({option}); use {self.file.stem}")
        # Our own threads use the cores, and a threaded BLAS would change results' last digits.
        threadpool_limits(1, "blas")
        functions.register(conn, self.build.threads)
        quantiles.register(conn)

    def configure_cursor(self, cursor: duckdb.DuckDBPyConnection) -> None:
        if without_log(self.file):
            cursor.execute(f"use {self.file.stem}")
        interrupts.stop_at_once()  # this is the one hook that dbt calls in its main thread
