models:
  - name: parameter_draws
    description: One row for each fit, parameter and draw.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: fit, data_type: varchar, description: '{{ doc("fit") }}'}
      - {name: parameter, data_type: varchar, description: '{{ doc("parameter") }}'}
      - {name: draw, data_type: integer,
         description: "The draw's number, from 1. It is also the position in `area_draws.draws`."}
      - {name: value, data_type: double, description: "The parameter's value in that draw."}
