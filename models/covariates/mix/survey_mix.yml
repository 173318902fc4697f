unit_tests:
  - name: a_cell_follows_its_group_and_that_its_age_band
    description: >
      Cell 3 is so large that everyone's shares are even. Cell 0 has 30 of the first kind, so its
      band has (30 + 10 x 0.5) / 40, its group (30 + 20 x 0.875) / 50, and it (30 + 50 x 0.95) / 80.
    model: survey_mix
    given:
      - {input: ref('kinds'), rows: [{kind: 1}, {kind: 2}]}
      - input: ref('banded_cells')
        format: csv
        rows: |
          cell,cell_group,age_band
          0,0,18-24
          1,0,18-24
          2,1,18-24
          3,2,65+
      - input: ref('survey_kinds')
        format: csv
        rows: |
          cell,kind,weight
          0,1,30
          3,1,1e30
          3,2,1e30
    expect:
      format: csv
      rows: |
        cell,kind,share
        0,1,0.96875
        0,2,0.03125
        1,1,0.95
        1,2,0.05
        2,1,0.875
        2,2,0.125
        3,1,0.5
        3,2,0.5
