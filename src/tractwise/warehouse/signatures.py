"""The SQL types of what each function of `poststratify` takes and gives, by module and name."""

Signatures = dict[str, tuple[list[str], str]]

CELLS = (
    "struct(cells struct(cell utinyint, share double, standard_share double, logits double[])[], "
    "is_log boolean)"
)
_PEOPLE = "cells struct(cell utinyint, population double)[]"
_STRATA = "struct(stratum varchar, logits float[], tilts float[])[]"
_AREA = "level varchar, geoid varchar"
_AREAS = (
    f"struct({_AREA}, pieces struct(county varchar, stratum varchar, {_PEOPLE})[], {_PEOPLE})[]"
)
_PIECES = f"struct({_AREA}, stratum varchar, {_PEOPLE})[]"
_STATISTIC = "dimension varchar, subgroup varchar"
_SPREAD = "sd double[], age_sd double[], seed bigint, measure varchar, spread varchar"
_LINKS = (
    f"struct({_AREA}, draws double[], trust double, "
    "strata struct(stratum varchar, share double, area_share double)[])[]"
)
_PARTS = f"struct({_AREA}, {_STATISTIC}, population double, draws float[])[]"
_SUMMARY = ("estimate", "se", "ci_lower", "ci_upper")
_ERRORS = "se double, ci_lower double, ci_upper double"
_BLOCKS = "units bigint[], sizes utinyint[], cells utinyint[], people double[]"
_KINDS = (
    "struct(cells struct(cell utinyint, share double, shares double[], logits double[])[], "
    "is_log boolean)"
)
_EXPLAINED = (
    "struct(stratum varchar, population double, estimate double, covariates double, "
    "leans double[])[]"
)

OF_ROWS: Signatures = {
    "spreading:spread_counties": (
        [
            CELLS,
            "struct(cells struct(cell utinyint, shares double[], logits double[])[], "
            "levels struct(factor varchar, cell_group integer, rank integer, logits double[])[], "
            "place double[])",
            "struct(county varchar, logits double[], covered double)[]",
            "struct(county varchar, stratum varchar, differences double[], leans double[], "
            f"lacks_ages boolean, {_PEOPLE})[]",
            "struct(race varchar, draws double[])[]",
            "struct(draws double[], share double, reach double)[]",
            f"struct({_SPREAD}, keep_totals boolean)",
            _LINKS,
        ],
        _STRATA,
    ),
    "spreading:vary_strata": (
        [
            "struct(stratum varchar, sex varchar, adults double, lacks_ages boolean, "
            "logits double[])[]",
            *("double", f"struct({_SPREAD})"),
        ],
        _STRATA,
    ),
    "drawing:draw_pieces": (
        [CELLS, _STRATA, _PIECES],
        f"struct({_AREA}, stratum varchar, population double, draws double[])[]",
    ),
    "groups:draw_groups": ([CELLS, _STRATA, _PIECES, _AREAS, "varchar[]"], _PARTS),
    "groups:draw_parts": ([CELLS, _STRATA, _PIECES, _AREAS, "boolean"], _PARTS),
    "drawing:draw_tracts": (
        [CELLS, _STRATA, _PIECES, "boolean"],
        f"struct(stratum varchar, population double, estimate double, {_ERRORS}, draws float[], "
        f"adjusted struct(estimate double, {_ERRORS}))[]",
    ),
    "draws:average_draws": (
        [
            "struct(part varchar, population double, draws float[])[]",
            f"struct({_AREA}, parts varchar[])[]",
        ],
        f"struct({_AREA}, population double, draws double[])[]",
    ),
    "blocks:summarise_blocks": (
        [
            f"struct(measure varchar, held {CELLS}, strata {_STRATA}, plain_levels varchar[], "
            "round_draws boolean)[]",
            f"struct(stratum varchar, {_BLOCKS})[]",
        ],
        f"struct(measure varchar, unit bigint, {_STATISTIC}, population double, "
        + ", ".join(f"{rate}{part} integer" for rate in ("", "adjusted_") for part in _SUMMARY)
        + ")[]",
    ),
    "moving:move_strata": (
        [
            *(_STRATA, _PIECES, "struct(county varchar, draws double[])[]", _LINKS),
            "struct(year smallint, years smallint[], trend_sd double[], walk_sd double[], "
            "seed bigint, measure varchar)",
        ],
        _STRATA,
    ),
    "moving:benchmark_strata": (
        [
            *(CELLS, _STRATA, _PIECES),
            "struct(estimate double, se double, seed bigint, measure varchar, name varchar)",
        ],
        _STRATA,
    ),
    "drawing:summarise_pieces": (
        [CELLS, _STRATA, _PIECES, "boolean"],
        f"struct(geoid varchar, {_STATISTIC}, population double, estimate double, {_ERRORS})[]",
    ),
    "standardising:standardise_areas": (
        [CELLS, _STRATA, _PIECES, _AREAS, "double[]"],
        "struct(geoid varchar, sex varchar, race varchar, population double, draws double[])[]",
    ),
    "explaining:place_people": (
        [_KINDS, _EXPLAINED, _PIECES],
        "struct(people float[], positions double[])[]",
    ),
    "explaining:share_rates": ([_KINDS, "struct(state varchar, people float[])[]"], "float[]"),
    "explaining:explain_pieces": (
        [_KINDS, "float[]", _EXPLAINED, _PIECES, "double[]", _PIECES, "boolean"],
        f"struct({_AREA}, stratum varchar, population double, age double, sex double, race double, "
        "education double, income double, place double, surveyed double)[]",
    ),
    "ranking:stand_areas": (
        ["struct(geoid varchar, estimate double, draws float[])[]", "float[]", "float[]"],
        "struct(geoid varchar, area_rank integer, area_rank_ci_lower integer, "
        "area_rank_ci_upper integer, areas_ranked integer, chance_above_state double, "
        "chance_above_study double)[]",
    ),
}
# These take whole columns, of many small rows.
OF_COLUMNS: Signatures = {
    "draws:spread_of": (["double[]"], f"struct({_ERRORS})"),
    "blocks:gather_blocks": (
        ["struct(unit bigint, cell utinyint, population double)[]", "boolean"],
        f"struct({_BLOCKS})",
    ),
}
