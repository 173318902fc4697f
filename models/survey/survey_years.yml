unit_tests:
  - name: each_year_knows_the_breaks_beside_it
    description: A break in the first year, or after the last, parts no two of them.
    model: survey_years
    given:
      - input: ref('study_measures')
        format: sql
        rows: |
          select 'm' as measure, true as by_year, 'multilevel' as model,
              [{'year': y, 'reason': 'r'} for y in [2009, 2011, 2013, 2020]] as breaks
      - input: ref('survey_cells')
        format: sql
        rows: select 'm' as measure, unnest([2009, 2012, 2013, null]) as year
    expect:
      format: csv
      rows: |
        year,break_before,break_after
        2009,,2011
        2012,2011,2013
        2013,2013,
