models:
  - name: parameters
    description: >
      One row for each fit and parameter. Effects are on the logit scale, or the log scale for
      `relative_risk`, and include the weight
      offset.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: fit, data_type: varchar, description: '{{ doc("fit") }}'}
      - {name: parameter, data_type: varchar, description: '{{ doc("parameter") }}'}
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
         description: "The state or county that it applies to. Null for all."}
      - {name: covariate, data_type: varchar,
         description: "The covariate that it multiplies, if any."}
      - {name: estimate, data_type: double, description: '{{ doc("estimate") }}'}
      - {name: se, data_type: double, description: '{{ doc("se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - {name: income, data_type: varchar,
         description: "The range of household income that it applies to, if any."}
