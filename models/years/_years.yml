models:
  - name: yearly_changes
    description: >
      One row for each year of the population files, county, age, sex and race: its people in the
      study's own year (`earlier`) and in that one (`later`). Empty without `by_year`.
  - name: year_populations
    description: >
      One row for each survey year: the nearest year of the population files, or null if it takes the
      study's own people.
  - name: yearly_areas
    description: As `state_areas`, for each year of `yearly_changes`, with that year's people.
  - name: yearly_parts
    description: >
      One row for each measure, year, area from the tract up, state that it reaches into, and crude or
      age-adjusted rate. The pooled logits move by the year's effects, and weigh the year's people.
  - name: yearly_rates
    description: The rows of `yearly_parts`, with the areas that cross states made whole.
