unit_tests:
  - name: both_years_meet_under_the_censuss_code_with_hispanic_people_apart
    description: The later Hispanic people are 3 + 4. File `other` has no later year.
    model: county_changes
    given:
      - {input: ref('replaced_counties'), rows: [{in_estimates: "46102", county: "46113"}]}
      - input: source('files', 'population')
        format: csv
        rows: |
          file,source_table,geoid,origin,race,population
          a,estimates,46102,,white,10
          other,estimates,46102,,white,99
      - input: source('files', 'later_population')
        format: csv
        rows: |
          file,geoid,origin,race,population
          a,46102,,white,12
          a,46102,hispanic,white,3
          a,46102,hispanic,black,4
    expect:
      format: csv
      rows: |
        county,race,earlier,later
        46113,white,10,12
        46113,hispanic,0,7
