models:
  - name: shared_draws
    description: >
      The crude draws that no one state's batch can do without or does not hold: those of states,
      the total, areas that cross states, and incidence. `year` is null for pooled rates.
  - name: standings
    description: >
      Each area's rank among those of its level in its state, and its chances of being above the
      state and the study area. `year` is null for pooled rates.
