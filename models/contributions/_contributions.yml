models:
  - name: cell_rates
    description: >
      Each cell's mean rate in the average county, and the share of its people in the measure's
      universe. For incidence, that is the share at risk.
  - name: kind_logits
    description: >
      One row for each measure: in each cell, the survey's share of each kind of person, and that
      kind's logit in the average county. It is a log where `is_log`.
  - name: covariate_logits
    description: >
      What the slopes of covariates add to each stratum's logit, against the mean of the places
      with respondents. A measure with no slope has no rows.
  - name: explained_strata
    description: >
      One row for each measure and state, listing its strata's estimates and their factors on each
      sex's kinds of person.
  - name: placed_people
    description: >
      A state's people in the measure's universe, by cell, kind and shift of the logit, and where
      each of its strata lies among those shifts.
  - name: person_parts
    description: >
      One row for each measure: the part of each factor in the rate of each kind of person in each
      place, against the study area's people.
  - name: piece_contributions
    description: >
      The mean parts of each stratum's people, where `level` is null, and of each piece of a stratum
      that an area cuts off. `surveyed` is the part of place, had the covariates added nothing.
  - name: area_contributions
    description: >
      Each area's mean of its pieces' parts. `remainder` is what they leave of its difference from
      the study area. It is only rounding, unless the area cuts tracts.
