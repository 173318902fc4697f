"""The publishers' layouts that a study lists under `geography`."""

from tractwise.readers.geography import (
    adjacency,
    blocks,
    delineation,
    geocorr,
    hud,
    zcta_relationships,
)

FORMATS = (
    adjacency.FORMAT,
    *blocks.FORMATS,
    *zcta_relationships.FORMATS,
    *blocks.LODES_FORMATS,
    geocorr.FORMAT,
    hud.FORMAT,
    delineation.FORMAT,
)
