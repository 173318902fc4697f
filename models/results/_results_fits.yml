models:
  - name: fits
    description: One row for each fit, with its model and diagnostics.
    columns:
      - &measure {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - &fit {name: fit, data_type: varchar, description: '{{ doc("fit") }}'}
      - {name: model, data_type: varchar, description: "The model family."}
      - {name: variant, data_type: varchar,
         description: "Which variant of the model. Null for `multilevel`."}
      - {name: formula, data_type: varchar, description: "The terms that were fitted."}
      - {name: priors, data_type: varchar,
         description: "The prior of each term. Normals are given by mean and SD."}
      - {name: engine, data_type: varchar, description: "`nuts` or `laplace`."}
      - {name: weights, data_type: varchar, description: "How the survey weights were used."}
      - {name: as_published, data_type: boolean,
         description: "Whether the paper's method was asked for."}
      - {name: draws, data_type: integer, description: "The number of draws kept."}
      - {name: has_counties, data_type: boolean,
         description: "Whether the survey named counties, so that their differences are measured."}
      - name: converged
        data_type: boolean
        description: >
          Whether the fit passed its checks. If not, every row that rests on it is flagged.
      - {name: attempts, data_type: integer,
         description: "How many times NUTS ran. Null for `laplace`."}
      - {name: r_hat, data_type: double,
         description: "The largest rank-normalised R-hat. Null for `laplace`."}
      - name: effective_draws
        data_type: double
        description: "The smallest bulk effective sample size, before thinning. Null for `laplace`."
      - {name: divergences, data_type: integer,
         description: "Divergent transitions. Null for `laplace`."}
      - {name: mean_deviance, data_type: double,
         description: "The posterior mean of minus twice the log-likelihood."}
      - {name: complexity, data_type: double,
         description: "The effective number of parameters, pD."}
      - name: dic
        data_type: double
        description: >
          Mean deviance plus complexity. Compare it only between fits with the same records and
          weights.
      - name: loo
        data_type: double
        description: >
          PSIS-LOO over records, on the scale of the deviance, so lower is better. Null for
          `multilevel`.
      - {name: loo_se, data_type: double, description: "The standard error of `loo`."}
      - name: loo_bad_share
        data_type: double
        description: "The share of records with a Pareto k over 0.7, for which `loo` is unreliable."
      - name: goodness_of_fit
        data_type: double
        description: >
          For `incidence`, Gelfand and Ghosh's G: the squared error of the predicted counts by area
          and class.
      - {name: penalty, data_type: double,
         description: "For `incidence`, Gelfand and Ghosh's P: the variance of those predictions."}
      - name: predictive_loss
        data_type: double
        description: "For `incidence`, D = G + P. Among fits to the same records, lower is better."
      - name: p_value
        data_type: double
        description: >
          For `incidence`, the posterior predictive p-value of the deviance. From 0.1 to 0.9 is
          fine. Null with `rescaled` weights.

  - name: parameters
    description: >
      One row for each fit and parameter. Effects are on the logit scale, or the log scale for
      `relative_risk`, and include the weight
      offset.
    columns:
      - *measure
      - *fit
      - &parameter {name: parameter, data_type: varchar, description: '{{ doc("parameter") }}'}
      - {name: term, data_type: varchar,
         description: "The kind of parameter, such as `age`, `county` or `county_sd`."}
      - {name: age, data_type: varchar,
         description: "The age group or band that it applies to. Null for all."}
      - {name: sex, data_type: varchar, description: "The sex that it applies to. Null for both."}
      - {name: race, data_type: varchar,
         description: "The race group that it applies to. Null for all."}
      - {name: education, data_type: varchar,
         description: "The education level that it applies to, if any."}
      - {name: geoid, data_type: varchar,
         description: "The state, county or survey's area that it applies to. Null for all."}
      - {name: covariate, data_type: varchar,
         description: "The covariate that it multiplies, if any."}
      - {name: estimate, data_type: double, description: '{{ doc("estimate") }}'}
      - &se {name: se, data_type: double, description: '{{ doc("se") }}'}
      - &ci_lower {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - &ci_upper {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - {name: income, data_type: varchar,
         description: "The range of household income that it applies to, if any."}
      - {name: year, data_type: smallint, description: "The survey year that it applies to, if any."}

  - name: parameter_draws
    description: One row for each fit, parameter and draw.
    columns:
      - *measure
      - *fit
      - *parameter
      - {name: draw, data_type: integer,
         description: "The draw's number, from 1. It is also the position in `area_draws.draws`."}
      - {name: value, data_type: double, description: "The parameter's value in that draw."}

  - name: slopes
    description: >
      One row for each fit and covariate: what its slope rests on, and how much of it the areas
      inside a county or state take. The slope itself is in `parameters`.
    columns:
      - *measure
      - *fit
      - {name: covariate, data_type: varchar, description: The covariate that the slope multiplies.}
      - {name: learned_between, data_type: varchar,
         description: "`counties`, or `states` if the survey names no county."}
      - {name: effective_places, data_type: double,
         description: "How many places of equal influence the slope's evidence amounts to."}
      - {name: lowest, data_type: double,
         description: "The covariate's lowest value among the places with respondents."}
      - {name: highest, data_type: double,
         description: "The covariate's highest value among the places with respondents."}
      - {name: share, data_type: double,
         description: "The share of the slope that smaller areas take, from 0 to 1."}
      - name: reach
        data_type: double
        description: >
          The difference from the area around at which a smaller area's value levels off. Null with
          `slopes: full`.
      - name: opposes
        data_type: boolean
        description: "Whether it runs against the gradient by respondents' own education and income."
      - {name: centre, data_type: double, description: "The covariate's mean among the places with respondents."}

  - name: relative_risks
    description: >
      For `relative_risk` measures: one row for each sex, factor and category, against white people,
      the lowest education and the most urban counties.
    columns:
      - *measure
      - &sex {name: sex, data_type: varchar, description: "Men and women are fitted apart."}
      - {name: factor, data_type: varchar,
         description: "`race`, `education`, `rural_urban` or `poverty`."}
      - {name: category, data_type: varchar,
         description: "The group, level or code. For poverty, a share that is 10 points higher."}
      - &risk {name: estimate, data_type: double,
         description: "The posterior mean of the relative risk."}
      - *se
      - *ci_lower
      - *ci_upper

  - name: age_curves
    description: >
      For `relative_risk` measures: each age's risk against the geometric mean over ages, for each
      sex and group.
    columns:
      - *measure
      - *sex
      - &race
        name: race
        data_type: varchar
        description: >
          `white`, `black`, `hispanic` or `other`, which holds the five remaining groups.
      - {name: age, data_type: varchar, description: "The age group, up to `75+`."}
      - *risk
      - *se
      - *ci_lower
      - *ci_upper

  - name: state_risks
    description: >
      For `relative_risk` measures: each state's residual relative risk, by sex and group. In
      variant 2 the groups share one.
    columns:
      - *measure
      - *sex
      - *race
      - {name: geoid, data_type: varchar, description: "The state's code."}
      - {name: name, data_type: varchar, description: "The state's name."}
      - {name: division, data_type: varchar, description: "Its census division, or `none`."}
      - *risk
      - *se
      - *ci_lower
      - *ci_upper
      - {name: verdict, data_type: varchar,
         description: "`higher` or `lower` where the interval excludes 1, and otherwise empty."}

  - name: division_risks
    description: The verdicts of `state_risks`, counted by census division.
    columns:
      - *measure
      - *sex
      - *race
      - {name: division, data_type: varchar, description: "The census division, or `none`."}
      - {name: states, data_type: bigint, description: "Its states with a row in `state_risks`."}
      - {name: higher, data_type: bigint, description: "Those whose interval lies above 1."}
      - {name: lower, data_type: bigint, description: "Those whose interval lies below 1."}

  - name: standardised_rates
    description: >
      For `relative_risk` measures: rates by sex, group and education, standardised to the 1976
      European standard population. They hold at average poverty, with no effect of place.
    columns:
      - *measure
      - *sex
      - *race
      - {name: education, data_type: varchar, description: "The education level."}
      - {name: estimate, data_type: double, description: "The posterior mean of the rate."}
      - *se
      - *ci_lower
      - *ci_upper
      - name: male_to_female
        data_type: double
        description: >
          The posterior mean of men's rate over women's. It is the same in both sexes' rows.
      - {name: male_to_female_ci_lower, data_type: double,
         description: "The lower end of the ratio's 95% interval."}
      - {name: male_to_female_ci_upper, data_type: double,
         description: "The upper end of the ratio's 95% interval."}

  - name: standardised_zcta_rates
    description: >
      For `relative_risk` measures: each ZCTA's rate by sex and group, standardised to the 1976
      European standard population. A sex and group with nobody in the ZCTA has no row. The ZCTA's
      flags are in `estimates`.
    columns:
      - *measure
      - name: geoid
        data_type: varchar
        description: "The ZCTA's code."
      - *sex
      - name: race
        data_type: varchar
        description: "The model's group: `white`, `black`, `hispanic`, or `other` for the rest."
      - name: population
        data_type: double
        description: "The ZCTA's people of this sex and group, within the measure's ages."
      - name: estimate
        data_type: double
        description: "The posterior mean of the standardised rate."
      - *se
      - *ci_lower
      - *ci_upper
