models:
  - name: direct_estimates
    description: >
      Survey-weighted rates with no model: one row for each measure and county, state or total with
      respondents. A row describes the whole area, even if the study covers only part of it.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: level, data_type: varchar, description: '{{ doc("direct_level") }}'}
      - {name: geoid, data_type: varchar, description: '{{ doc("geoid") }}'}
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
