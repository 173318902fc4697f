"""Write a commented study for a state and year."""

from datetime import date
from pathlib import Path

from tractwise.commands import public_files
from tractwise.errors import InputError
from tractwise.project import read_seed
from tractwise.study import ROLES
from tractwise.study.settings import YEARS

_STUDY = """\
# {name}, from BRFSS {year}, with the population of {people}.

# `tractwise download` puts the public files for this state and year in the folders survey,
# population, covariates and geography. Every file in those folders is read, so add your own there.
# The covariates are the ACS's poverty, education, income and group quarters. Up to 2019 they need
# a free key in CENSUS_API_KEY, without which only counties' poverty comes.
# Districts are those of the {congress}th Congress{last_plan}.
public_files: {{state: "{postal_code}", year: {year}, congress: {congress}}}

# The blocks of the {census} census are carried to this year by the county estimates.
population_year: {people}
{anyway}{newer}{no_county}
# To read files from elsewhere, list them:
# survey: [../restricted/state_{year}.sas7bdat]
# survey_columns: {{county: CNTY_FIPS}}

measures:
{measures}
  # One of your own is SQL over the survey's columns:
  # - name: fair_or_poor
  #   case: GENHLTH in (4, 5)
  #   asked: GENHLTH between 1 and 5
  #   ages: 18-64

# `laplace` fits CDC's national file in seconds. `nuts` takes minutes, and agrees closely.
engine: laplace

# Leaving out blocks saves the most time.
# levels: [tract, county, district, state]
"""
_NEWER = """
# This year is newer than the codebook, which ends in {last}. It is read with the latest names and
# codes, and a code that they lack stops the build.
"""
_NO_COUNTY = """
# CDC's public files name no county after 2012, so differences within the state will follow from
# who lives where: age, sex, race, education and income. If you have the state's own file with
# counties, use that instead.
"""


def init(folder: Path, state: str, year: int, anyway: bool = False) -> Path:
    file, row = folder / "study.yml", public_files.find_state(state, "--state")
    if not YEARS[0] <= year <= (today := date.today().year):
        raise InputError("--year", f"BRFSS {year} is not known.", f"Give {YEARS[0]} to {today}.")
    if not anyway:
        public_files.check_present(row, year, "--year", "add --anyway")
    if file.exists():
        raise InputError(file, "It exists already.", "Give another folder, or delete it first.")
    asked = {
        question["measure"]
        for question in read_seed("built_in_questions")
        if int(question["first_year"]) <= min(year, YEARS[-1]) <= int(question["last_year"])
    }
    text = _STUDY.format(
        **row,
        year=year,
        census=public_files.census_of(year),
        people=public_files.population_year(row["state"], year),
        congress=public_files.congress_for(year),
        last_plan=", the last whose plan is on these blocks" if year < 2020 else "",
        anyway="\nallow: [absent_state]\n" if anyway else "",
        newer=_NEWER.format(last=YEARS[-1]) if year > YEARS[-1] else "",
        no_county=_NO_COUNTY if year > 2012 else "",
        measures="\n".join(f"  - {m}" for m in ("copd", "diabetes", "smoking") if m in asked),
    )
    for role in ROLES:
        (folder / role).mkdir(parents=True, exist_ok=True)
    if year > YEARS[-1]:
        print(
            f"Note: {year} is newer than the codebook, so it is read with the codes of {YEARS[-1]}."
        )
    file.write_text(text, encoding="utf-8")
    return file
