models:
  - name: onset_exclusions
    description: >
      For `incidence`: cases that count towards prevalence, but not towards the share that is new,
      under the first reason that applies.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: reason, data_type: varchar, description: "Why they were left out."}
      - {name: records, data_type: bigint, description: "How many records."}
      - {name: weight, data_type: double,
         description: "The sum of their survey weights, as in the files. Null for one or two."}
