"""The dbt-duckdb plugin that opens a study. profiles.yml names this module."""

import atexit
import logging
from pathlib import Path
from typing import Any

import duckdb
from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig
from dbt_common.exceptions import DbtRuntimeError

from tractwise.errors import InputError, unwritable
from tractwise.warehouse import (
    build,
    functions,
    interrupts,
    machine,
    publishing,
    quantiles,
    reporting,
    tagged,
    working_file,
)
from tractwise.warehouse.keeping import KEPT, Keeper
from tractwise.warehouse.ledger import Ledger
from tractwise.warehouse.outputs import LAST_BUILD


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        assert self.creds is not None
        logging.raiseExceptions = False  # or a full disk gives a traceback for each line of the log
        study = plugin_config["study"]
        if set("#?") & set(results := str(plugin_config.get("results", ""))):
            self.creds.path = str(Path(results, "work", Path(self.creds.path).name))
        if Path(self.creds.path).parts[-2:] != ("work", "build.duckdb"):
            raise DbtRuntimeError(
                "profiles.yml: Tractwise takes over the folder of `path`, so that must end in "
                "work/build.duckdb. The results go beside `work`."
            )
        try:
            self.build = build.start(Path(study) if study else None, Path(self.creds.path).parent)
        except OSError as error:
            raise DbtRuntimeError(str(unwritable(self.creds.path, error))) from None
        except InputError as error:
            raise DbtRuntimeError(str(error)) from None

    def update_connection_config(self, creds: DuckDBCredentials, config: dict[str, Any]) -> None:
        config.update(
            memory_limit=f"{self.build.sql_memory}B",
            threads=self.build.threads,
            preserve_insertion_order=False,
            disabled_compression_methods="alprd",  # slow on draws, and saves little
            max_vacuum_tasks=0,  # merging batches would write them again, and mix their measures
            allocator_flush_threshold=f"{self.build.sql_memory}B",
            allocator_bulk_deallocation_flush_threshold=f"{self.build.sql_memory}B",
            fsync_mode="none",  # see `working_file`
            autoinstall_known_extensions=False,
        )

    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        self.connection = conn
        self._ledgers: dict[str, Ledger] = {}  # that of dbt's latest run
        # While the working folder is still claimed.
        atexit.register(working_file.end, conn, self.build.work / "build.duckdb")
        machine.one_blas_thread()
        machine.reuse_memory()
        functions.register(conn, self.build.threads)
        quantiles.register(conn)

    def configure_cursor(self, cursor: duckdb.DuckDBPyConnection) -> None:
        interrupts.stop_at_once()  # this is the one hook that dbt calls in its main thread

    def _ledger(self, asked: dict[str, Any]) -> Ledger:
        if asked["run"] not in self._ledgers:
            self._ledgers = {asked["run"]: Ledger(self.connection.cursor(), asked["graph"])}
        return self._ledgers[asked["run"]]

    def _answer(self, asked: dict[str, Any]) -> object:
        if asked["step"] == "report":
            reporting.refresh_report(self.build)
            return None
        ledger = self._ledger(asked)
        if asked["step"] == "publish":
            given = (asked["graph"], asked["results"], self.connection, self.build, ledger)
            return publishing.publish(self.connection, tagged.tables(*given), self.build)
        # Rows that are to be published anew are tested anew.
        is_new = asked["step"] == "failures" and not publishing.published_parts(self.build)
        node, afresh = ledger.nodes[asked["id"]], asked["afresh"] or is_new
        keeper = Keeper(ledger, self.build.threads, node, asked["sql"], asked["exists"], afresh)
        return getattr(keeper, asked["step"])()

    def store(self, target_config: TargetConfig) -> None:
        """For the macros `keep` and `write_out`, which raise any error: dbt would take ours for
        Ctrl-C."""
        asked: dict[str, Any] = target_config.config
        try:
            asked["answer"] = self._answer(asked)
        except (InputError, duckdb.Error) as error:
            asked["problem"] = str(error)
        except OSError as error:
            asked["problem"] = str(unwritable(self.build.work, error))
        if asked["step"] in ("table", "view") and asked.get("answer") != KEPT:
            (self.build.work / LAST_BUILD).unlink(missing_ok=True)
