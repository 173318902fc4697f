models:
  - name: validation
    description: >
      Modelled against direct rates: one row for each measure, level and comparison. Only held-out
      comparisons use records that the fit did not see. The rest reward overfitting. Correlations
      are null unless both rates vary, over more than one area or group.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: level, data_type: varchar, description: "`county`, `state` or `total`."}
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
