models:
  - name: class_people
    description: >
      For `incidence`: the measure's people of each class, in each part of an area that lies in one
      county. Levels within the county are left out, since the model says nothing of them.
  - name: class_rates
    description: >
      One row for each measure, county and class, with two rates a person in each draw: new cases,
      p q, and people at risk, 1 - p (1 - q). p is prevalence and q the share of cases that are new.
