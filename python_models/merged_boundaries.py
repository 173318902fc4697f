from typing import Any

from tractwise.places.shapes import merge_shapes


def model(dbt: Any, session: Any) -> Any:
    pieces = dbt.ref("boundary_pieces")
    return merge_shapes(pieces.order("level, geoid, geometry").to_arrow_table())
