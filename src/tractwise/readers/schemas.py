"""The tables that readers hand to SQL, whatever the file's layout."""

import pyarrow as pa

from tractwise import kinds
from tractwise.readers import account

EDUCATION = kinds.EDUCATION

_AREA = [("level", pa.string()), ("geoid", pa.string())]

SCHEMAS = {
    # One count of people. A null age, sex, race or origin means that the table is not split by it.
    "population": pa.schema(
        [
            *_AREA,
            ("source_table", pa.string()),  # a Census table such as P12A, or `estimates`, `plain`
            ("age_from", pa.int16()),
            ("age_to", pa.int16()),  # inclusive; an open group ends at cells.OLDEST
            ("sex", pa.string()),
            ("race", pa.string()),  # one of cells.RACES other than hispanic
            ("origin", pa.string()),  # hispanic or not_hispanic
            ("population", pa.float64()),
        ]
    ),
    # A Census table that a file gives for a county's areas, even if it counts nobody there.
    "census_tables": pa.schema(
        [("level", pa.string()), ("county", pa.string()), ("source_table", pa.string())]
    ),
    # One estimate of an ACS table that SQL makes use of. It is null where Census gives none.
    "acs": pa.schema(
        [*_AREA, ("source_table", pa.string()), ("line", pa.int16()), ("estimate", pa.float64())]
    ),
    "covariates": pa.schema(
        [
            *_AREA,
            ("source_table", pa.string()),  # SAIPE, RUCC, plain or an ACS table
            ("covariate", pa.string()),
            ("value", pa.float64()),
        ]
    ),
    # A null sex means both.
    "education": pa.schema(
        [*_AREA, ("sex", pa.string()), ("education", pa.string()), ("population", pa.float64())]
    ),
    # Households with at least `income_from` dollars a year. `income_under` is null at the top.
    "income": pa.schema(
        [*_AREA, *((name, pa.float64()) for name in ("income_from", "income_under", "households"))]
    ),
    # The people of all ages in the part of a ZCTA that lies in one county.
    "zcta_counties": pa.schema(
        [("zcta", pa.string()), ("county", pa.string()), ("population", pa.float64())]
    ),
    "adjacency": pa.schema([("county", pa.string()), ("neighbour", pa.string())]),
    # `share` of the area lies in `target_geoid`.
    "areas": pa.schema(
        [
            *_AREA,
            ("target_level", pa.string()),
            ("target_geoid", pa.string()),
            ("share", pa.float64()),
        ]
    ),
    # A feature, with its code in each column that may hold one. An empty level means any.
    "boundaries": pa.schema(
        [
            ("layer", pa.string()),
            ("codes", pa.list_(pa.struct(dict.fromkeys(("field", "level", "code"), pa.string())))),
            ("geometry", pa.binary()),
        ]
    ),
    "names": pa.schema([*_AREA, ("name", pa.string())]),
    "account": account.SCHEMA,
}
