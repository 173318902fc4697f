models:
  - name: county_concentration
    description: >
      One row for each county with tracts: the sum of their squared shares of its adults. It is 1
      for a single tract, and near 0 for many.
  - name: cell_groups
    description: >
      The age, sex and race group under which each measure publishes each cell. `incidence` uses its
      classes' broader groups.
  - name: measure_cells
    description: >
      One row for each measure and cell. `share` is the part of the cell in the measure's universe,
      by the standard population's single years and any `condition_shares`. `standard_share` is its
      age group's weight in the age-adjusted rate, and adds up to 1 within each sex and race.
  - name: survey_areas
    description: >
      One row for each state, county and kind of residence in the survey. It includes excluded
      records, since a county is named in the file whether or not anyone there answered.
  - name: fit_covariates
    description: >
      One row for each covariate and county or state. `sd` is the wider of the covariate's spreads
      among those areas and among tracts, and sets the scale of its slope.
  - name: carried_slopes
    description: One row for each fit and covariate, with the share and reach that smaller areas take.
  - name: effects
    description: >
      One row for each fit and parameter, with its draws as a list. A null label means that it
      applies to all. It is a view of files in the working folder, and is not readable without them.
    columns:
      - {name: parameter, description: '{{ doc("parameter") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: fit, description: '{{ doc("fit") }}'}
      - {name: term, description: "The kind of parameter, such as `age`, `county` or `county_sd`."}
      - {name: age, description: The age group or band that it applies to.}
      - {name: sex, description: The sex that it applies to.}
      - {name: race, description: The race group that it applies to.}
      - {name: education, description: The level of education that it applies to.}
      - {name: income, description: The range of household income that it applies to.}
      - {name: geoid, description: "The state, county or survey's area that it applies to."}
      - {name: covariate, description: The covariate that it multiplies.}
      - {name: year, description: The survey year that it applies to.}
      - {name: draws, description: "Its posterior draws, in the same order throughout a fit."}
