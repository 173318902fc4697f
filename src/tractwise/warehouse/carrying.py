"""Whether small areas' counts are carried to the year of the county estimates, and from when."""

from collections.abc import Sequence
from typing import Any

from tractwise.errors import InputError
from tractwise.study import Study

About = dict[str, Any]  # what `inputs` keeps of a file
_CENSUSES = (2020, 2010)


def starting_year(study: Study, files: Sequence[About]) -> int | None:
    """The year of the small areas' tables, if the county estimates hold it beside their own."""
    asked = study.keys.carry_population
    estimates = [about for about in files if about["is_estimates"]]
    small = [about for about in files if about["has_small_areas"]]
    if asked is False or not small or not (asked or estimates):
        return None
    held = set.intersection(*(set(about["years"]) for about in estimates)) if estimates else set()
    stated = {about["year"] for about in small} - {None}
    later = {about["year"] for about in estimates}
    if asked and not stated and len(later) == 1 and None not in later:
        censuses = [year for year in _CENSUSES if year in held]
        stated = set([year for year in censuses if year <= min(later)][:1] or censuses[-1:])
    if len(stated) == len(later) == 1 and stated <= held:
        return None if stated == later else stated.pop()
    if asked:
        raise InputError(
            study.file,
            "`carry_population` needs county estimates that hold both `population_year` and the "
            "one year of the smaller areas' tables.",
            "List the CC-EST ALLDATA file that starts at their census, or remove the setting.",
        )
    return None
