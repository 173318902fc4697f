unit_tests:
  - name: only_a_survey_of_a_few_counties_is_local
    description: >
      The study holds one county of each state, with a tenth of its adults. The survey names only
      that one in 19, another too in 20, and all four in 21. In 22 most records name none.
    model: survey_frames
    given:
      - {input: ref('study_facts'), rows: [{computes_county: true}]}
      - {input: ref('area_links'), rows: []}
      - input: ref('respondents')
        format: sql
        rows: |
          select coalesce(county[:2], '22') as state, county, null::varchar as metro
          from unnest(
              ['19001', '20001', '20003', '21001', '21003', '21005', '21007', '22001', null]
          ) as named (county)
      - input: ref('county_cells')
        format: sql
        rows: |
          select range::varchar as state, range || '001' as county, 100 as population
          from range(19, 23)
      - input: ref('coverage')
        format: sql
        rows: select range::varchar as geoid, 0.1 as share from range(19, 23)
      - input: ref('states')
        format: sql
        rows: select range::varchar as state, 4 as counties from range(19, 23)
    expect: {rows: [{state: "19", is_study: true}, {state: "20", is_study: false}]}
