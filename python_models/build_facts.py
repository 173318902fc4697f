from typing import Any

from tractwise.results import RESULTS_FILE
from tractwise.warehouse import build
from tractwise.warehouse.study_tables import facts_table


def model(dbt: Any, session: Any) -> Any:
    this = build.current()
    file = [str(this.results / RESULTS_FILE)]
    return facts_table(this.study, this.is_demo).append_column("results_file", [file])
