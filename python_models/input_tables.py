from typing import Any

from tractwise.warehouse import build
from tractwise.warehouse.inputs import load_inputs


def model(dbt: Any, session: Any) -> Any:
    this = build.current()
    return build.plainly(
        session, lambda: load_inputs(this.study, this.work / "inputs", this.threads)
    )
