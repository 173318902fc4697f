"""The publishers' layouts that a study lists under `geography`."""

from tractwise.readers.geography import (
    adjacency,
    block_assignments,
    geocorr,
    hud,
    lodes,
    zcta_relationships,
)

FORMATS = (
    adjacency.FORMAT,
    *block_assignments.FORMATS,
    *zcta_relationships.FORMATS,
    *lodes.FORMATS,
    geocorr.FORMAT,
    hud.FORMAT,
)
