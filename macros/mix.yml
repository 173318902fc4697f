macros:
  - name: logit
    description: The log odds of a share.
    arguments: [{name: share, type: string, description: An expression above 0 and below 1.}]
  - name: expit
    description: The share that has these log odds.
    arguments: [{name: logit, type: string, description: An expression.}]
  - name: bounded_logit
    description: The log odds of a share that is first kept off 0 and 1. A null stays null.
    arguments:
      - {name: share, type: string, description: An expression.}
      - {name: least, type: float, description: How far it is kept from each end.}
  - name: rake_leans
    description: >
      A query of each `area` and its `leans`, raked in six rounds. It reads the CTEs `areas`,
      `people` and `group_mix`.
