models:
  - name: estimates
    description: >
      One row for each measure, level and area with people in the measure's universe. Levels
      overlap, so filter on `level` before adding rows up.
    columns:
      - &measure {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - &level {name: level, data_type: varchar,
         description: "`block`, `block_group`, `tract`, `county`, `state`, a level of an areas table such as `district`, or
           `total` for the whole study area."}
      - &geoid {name: geoid, data_type: varchar, description: '{{ doc("geoid") }}'}
      - &name {name: name, data_type: varchar,
         description: "The area's name, from the input files where they give one."}
      - &population {name: population, data_type: double, description: '{{ doc("population") }}'}
      - &cases {name: cases, data_type: double,
         description: "The expected number of cases: `population` times `estimate`. For `incidence`, new cases a year."}
      - &estimate {name: estimate, data_type: double, description: '{{ doc("estimate") }}'}
      - &se {name: se, data_type: double, description: '{{ doc("se") }}'}
      - &ci_lower {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - &ci_upper {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - &adjusted {name: adjusted_estimate, data_type: double,
         description: "The rate adjusted to the ages of the 2000 US standard population."}
      - &adjusted_lower {name: adjusted_ci_lower, data_type: double,
         description: "The lower end of the age-adjusted rate's 95% interval."}
      - &adjusted_upper {name: adjusted_ci_upper, data_type: double,
         description: "The upper end of the age-adjusted rate's 95% interval."}
      - {name: respondents, data_type: integer,
         description: "Records used that are known to live here. Null for an area that splits a county, unless the
           survey places people in it and it has `min_respondents`."}
      - &flags {name: flags, data_type: varchar,
         description: "What a careful reader must know, separated by semicolons. Empty if there is nothing."}
      - &rank {name: area_rank, data_type: integer,
         description: "By the crude rate, from 1 for the highest, among the areas of its level in its state. States are
           ranked among each other. Null below the tract, and for `total`."}
      - &rank_lower {name: area_rank_ci_lower, data_type: integer,
         description: "The lower end of the rank's 95% interval."}
      - &rank_upper {name: area_rank_ci_upper, data_type: integer,
         description: "The upper end of the rank's 95% interval."}
      - &ranked {name: areas_ranked, data_type: integer, description: "How many areas the rank is among."}
      - &above_state {name: chance_above_state, data_type: double,
         description: "The share of draws in which the crude rate is above that of its state's row. Null below the
           tract, and for an area that is the whole of its state."}
      - &above_study {name: chance_above_study, data_type: double,
         description: "The same against the study area."}

  - name: subgroup_estimates
    description: >
      Crude rates for each age, sex and race group with people, in counties and larger areas and in
      the levels named by `subgroup_levels`.
    columns:
      - *measure
      - *level
      - *geoid
      - *name
      - &dimension {name: dimension, data_type: varchar, description: "`age`, `sex` or `race`."}
      - &subgroup {name: subgroup, data_type: varchar,
         description: "The group, such as `25-29`, `female` or `hispanic`."}
      - *population
      - *cases
      - *estimate
      - *se
      - *ci_lower
      - *ci_upper
      - name: respondents
        data_type: integer
        description: "Records used. Null if fewer than `min_respondents`, or if the area splits a county."
      - *flags

  - name: area_draws
    description: >
      The draws of the crude rate, for tracts and larger areas. Within a measure, the same position
      in two lists is the same draw, so areas can be combined draw by draw.
    columns:
      - *measure
      - *level
      - *geoid
      - *population
      - name: draws
        data_type: float[]
        description: "The rate in each draw."
      - name: population_draws
        data_type: float[]
        description: "For `incidence`, the people at risk in each draw. Otherwise null."

  - name: direct_estimates
    description: >
      Survey-weighted rates with no model: one row for each measure and county, state, total or
      area of `survey_areas` with respondents.
      A row describes the whole area, even if the study covers only part of it.
    columns:
      - *measure
      - &direct_level {name: level, data_type: varchar,
         description: "`county`, `state`, a level of `survey_areas`, or `total` for the study's states together."}
      - *geoid
      - &direct_respondents {name: respondents, data_type: integer,
         description: "Records with an answer, including those that the fit leaves out for an unknown age, sex or race."}
      - &direct_estimate {name: estimate, data_type: double,
         description: "The weighted share of cases, as a proportion."}
      - &direct_se {name: se, data_type: double,
         description: "The standard error by Taylor linearisation. It is 0 for a rate of 0 or 1, so read the interval.
           Null if `lonely_psu` is `average` and every stratum is lonely."}
      - &direct_ci_lower {name: ci_lower, data_type: double,
         description: "The lower end of the 95% Korn-Graubard interval."}
      - &direct_ci_upper {name: ci_upper, data_type: double,
         description: "The upper end of the 95% Korn-Graubard interval."}
      - &design_effect {name: design_effect, data_type: double,
         description: "The variance over p (1 - p) / respondents. Null for a rate of 0 or 1."}
      - &effective_size {name: effective_size, data_type: double,
         description: "Respondents over the design effect, and at most the respondents."}
      - &degrees_of_freedom {name: degrees_of_freedom, data_type: integer,
         description: "PSUs minus strata, among those that hold these respondents."}
      - &reliability {name: reliability, data_type: varchar,
         description: "`present`, `review` or `suppress`, by the 2017 NCHS standard for proportions."}
      - &lonely_strata {name: lonely_strata, data_type: integer,
         description: "How many of these respondents' strata have one PSU in the whole survey."}
      - &withheld {name: withheld, data_type: boolean,
         description: "True if the row's figures are null so as not to give a respondent away. See `min_respondents`."}

  - name: direct_subgroup_estimates
    description: >
      Direct estimates for each age, sex and race group with respondents, in states and the total.
    columns:
      - *measure
      - *direct_level
      - *geoid
      - *dimension
      - *subgroup
      - *direct_respondents
      - *direct_estimate
      - *direct_se
      - *direct_ci_lower
      - *direct_ci_upper
      - *design_effect
      - *effective_size
      - *degrees_of_freedom
      - *reliability
      - *lonely_strata
      - *withheld

  - name: yearly_estimates
    description: >
      With `by_year`, one row for each measure, area from the tract up and survey year. `estimates`
      stays pooled. For a change, use `change_between`, since the years' errors are not independent.
    columns:
      - *measure
      - *level
      - *geoid
      - *name
      - &year {name: year, data_type: smallint, description: The survey year.}
      - *population
      - *cases
      - *estimate
      - *se
      - *ci_lower
      - *ci_upper
      - *adjusted
      - *adjusted_lower
      - *adjusted_upper
      - {name: respondents, data_type: integer,
         description: "That year's records that are known to live here. Null if fewer than `min_respondents`."}
      - *flags
      - *rank
      - *rank_lower
      - *rank_upper
      - *ranked
      - *above_state
      - *above_study

  - name: contributions
    description: >
      Six rows for each measure and area from the tract up, which add up to its crude rate less the
      study area's. They are an account of the model, and do not show causes.
    columns:
      - *measure
      - *level
      - *geoid
      - {name: factor, data_type: varchar,
         description: "`age`, `sex`, `race`, `education` and `income` are who lives there. `place` is the rest."}
      - {name: contribution, data_type: double,
         description: "The factor's part in the difference, as a proportion. It is 0 if the model lacks the factor."}
      - {name: from_survey, data_type: double,
         description: "For `place`, the part that is the survey's evidence about the area or those around it. The rest
           follows from covariates such as poverty. It is 0 for the other factors."}

  - name: yearly_draws
    description: >
      The draws of the crude rates of `yearly_estimates`. Within a measure, the same position is the
      same draw in every year and area.
    columns:
      - *measure
      - *level
      - *geoid
      - *year
      - *population
      - {name: draws, data_type: "float[]", description: "The rate in each draw."}

  - name: yearly_direct_estimates
    description: With `by_year`, the rows of `direct_estimates` for each survey year alone.
    columns:
      - *measure
      - *direct_level
      - *geoid
      - *year
      - *direct_respondents
      - *direct_estimate
      - *direct_se
      - *direct_ci_lower
      - *direct_ci_upper
      - *design_effect
      - *effective_size
      - *degrees_of_freedom
      - *reliability
      - *lonely_strata
      - *withheld

  - name: year_breaks
    description: One row for each measure and break among its years. A change across one is no trend.
    columns:
      - *measure
      - {name: year, data_type: smallint, description: The first year of the new method or question.}
      - {name: reason, data_type: varchar, description: What changed.}

  - name: validation
    description: >
      Modelled against direct rates: one row for each measure, level and comparison. Only held-out
      comparisons use records that the fit did not see. The rest reward overfitting. Correlations
      are null unless both rates vary, over more than one area or group.
    columns:
      - *measure
      - {name: level, data_type: varchar, description: "`county`, `state`, `total` or a level of `survey_areas`."}
      - {name: comparison, data_type: varchar,
         description: "Which rates are compared, such as `50+ records` or `held-out counties`."}
      - {name: areas, data_type: integer,
         description: "Areas compared. Partly covered areas are left out, so it can be 0."}
      - {name: pairs, data_type: integer,
         description: "Pairs of rates: one for each area, or for each of its groups or folds."}
      - {name: mean_modelled, data_type: double, description: The plain mean of the modelled rates.}
      - {name: mean_direct, data_type: double, description: "The plain mean of the direct rates."}
      - {name: pearson, data_type: double, description: "Pearson's correlation."}
      - {name: weighted_pearson, data_type: double,
         description: "Pearson's correlation, weighted by the direct rates' records."}
      - {name: spearman, data_type: double, description: "Spearman's rank correlation."}
      - {name: concordance, data_type: double,
         description: "Lin's concordance correlation, which also penalises bias and scale."}
      - {name: mean_squared_error, data_type: double,
         description: "The mean squared difference, in proportions squared."}
      - {name: mean_absolute_difference, data_type: double,
         description: "The mean absolute difference, as a proportion."}

  - name: distributions
    description: >
      How the crude rates of `estimates` spread over areas: one row for each measure and level.
      Every area counts once, whatever its population.
    columns:
      - *measure
      - *level
      - {name: areas, data_type: integer, description: "Areas with people."}
      - {name: minimum, data_type: double, description: "The lowest rate."}
      - {name: lower_quartile, data_type: double, description: "The 25th percentile."}
      - {name: median, data_type: double, description: "The 50th percentile."}
      - {name: mean, data_type: double, description: "The plain mean."}
      - {name: upper_quartile, data_type: double, description: "The 75th percentile."}
      - {name: maximum, data_type: double, description: "The highest rate."}

  - name: zcta_spread
    description: >
      The spread of ZCTA estimates in each state, unweighted. A ZCTA counts in the state where most
      of its adults live.
    columns:
      - *measure
      - {name: geoid, data_type: varchar, description: "The state's code."}
      - {name: zctas, data_type: bigint, description: "How many ZCTAs have an estimate."}
      - {name: mean, data_type: double, description: "The mean of their estimates."}
      - {name: variance, data_type: double, description: "Their variance. Null for a single ZCTA."}
      - {name: minimum, data_type: double, description: "The lowest estimate."}
      - {name: maximum, data_type: double, description: "The highest estimate."}

  - name: study_areas
    description: One row for each area from tract up, whatever the measure.
    columns:
      - *level
      - *geoid
      - *name
      - {name: state, data_type: varchar,
         description: "The code of the state that holds most of its adults. Null for `total`."}
      - {name: postal_code, data_type: varchar, description: "That state's two letters."}
      - {name: adults, data_type: double,
         description: "Its people aged 18 and over, in the population files."}
      - {name: people, data_type: double,
         description: "Its people of all ages. Null where the population files count only adults."}
      - {name: full_name, data_type: varchar,
         description: "Its name with its state's, and for a tract its county's too. An area that crosses states has
           only its own."}

  - name: area_parents
    description: >
      One row for each area and each area of a larger level that it lies in, wholly or in part. From
      the smallest, levels run: block, block group, tract, the others by their number of areas, state.
    columns:
      - *level
      - *geoid
      - {name: parent_level, data_type: varchar, description: "The larger area's level. It is never `total`."}
      - {name: parent_geoid, data_type: varchar, description: "The larger area's code."}
      - {name: share, data_type: double, description: "The share of the area's adults who live in the larger one."}

  - name: boundaries
    description: One row for each area that the boundary files draw. Empty if the study has none.
    columns:
      - *level
      - *geoid
      - {name: longitude, data_type: double, description: "Of a point inside the area, in degrees."}
      - {name: latitude, data_type: double, description: "Of the same point, in degrees."}
      - {name: geometry, data_type: blob,
         description: "A multipolygon in longitude and latitude, as well-known binary."}
