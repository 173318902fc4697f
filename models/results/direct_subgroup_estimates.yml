models:
  - name: direct_subgroup_estimates
    description: >
      Direct estimates for each age, sex and race group with respondents, in states and the total.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: level, data_type: varchar, description: '{{ doc("direct_level") }}'}
      - {name: geoid, data_type: varchar, description: '{{ doc("geoid") }}'}
      - {name: dimension, data_type: varchar, description: "`age`, `sex` or `race`."}
      - {name: subgroup, data_type: varchar,
         description: "The group, such as `25-29`, `female` or `hispanic`."}
      - {name: respondents, data_type: integer, description: '{{ doc("direct_respondents") }}'}
      - {name: estimate, data_type: double, description: '{{ doc("direct_estimate") }}'}
      - {name: se, data_type: double, description: '{{ doc("direct_se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("direct_ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("direct_ci_upper") }}'}
      - {name: design_effect, data_type: double, description: '{{ doc("design_effect") }}'}
      - {name: effective_size, data_type: double, description: '{{ doc("effective_size") }}'}
      - {name: degrees_of_freedom, data_type: integer,
         description: '{{ doc("degrees_of_freedom") }}'}
      - {name: reliability, data_type: varchar, description: '{{ doc("reliability") }}'}
      - {name: lonely_strata, data_type: integer, description: '{{ doc("lonely_strata") }}'}
      - {name: withheld, data_type: boolean, description: '{{ doc("withheld") }}'}
