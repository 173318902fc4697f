models:
  - name: exclusions
    description: >
      The records left out of each measure's fit, under the first reason that applies. With
      `measures.records_used` they add up to `measures.records_read`.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: reason, data_type: varchar, description: "Why they were left out."}
      - {name: records, data_type: bigint, description: "How many records."}
      - {name: weight, data_type: double,
         description: "The sum of their survey weights, as in the files. Null for one or two."}
