models:
  - name: fits
    description: One row for each fit, with its model and diagnostics.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: fit, data_type: varchar, description: '{{ doc("fit") }}'}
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
