-- The tag `publish` decides what is published. These are the tagged models that may rest on survey
-- records, since the data tests show that they give nobody away.
{%- for name in [
    'account', 'age_curves', 'area_draws', 'area_parents', 'boundaries', 'build_info',
    'contributions', 'direct_estimates', 'direct_subgroup_estimates', 'distributions',
    'division_risks', 'estimates', 'exclusions',
    'fits', 'measures', 'notices', 'onset_exclusions', 'parameter_draws', 'parameters',
    'relative_risks', 'slopes', 'standardised_rates', 'standardised_zcta_rates', 'state_risks',
    'study_areas', 'subgroup_estimates', 'validation', 'year_breaks', 'yearly_direct_estimates',
    'yearly_draws', 'yearly_estimates', 'zcta_spread',
] %}
-- depends_on: {{ ref(name) }}
{%- endfor %}

-- depends_on: {{ ref('closing_lines') }}
select results_file as file from {{ ref('build_facts') }}
