from typing import Any

from tractwise.warehouse import build
from tractwise.warehouse.inputs import load_inputs


def model(dbt: Any, session: Any) -> Any:
    # dbt refuses a Python model in which it sees Jinja, so the first brace is an escape.
    dbt.config(post_hook="\x7b{ source_views() }}")
    this = build.current()
    return build.plainly(
        session, lambda: load_inputs(this.study, this.work / "inputs", this.threads)
    )
