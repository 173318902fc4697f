-- depends_on: {{ ref('covariate_problems') }}

with zcta_parts as (select * from {{ ref('zcta_part_covariates') }}),

-- Tracts would count the people of ZCTAs a second time.
given as (
    select * from {{ chosen_covariates() }}
    where
        level != 'zcta' and covariate != 'rural_urban'
        and (length(geoid) <= 5 or covariate not in (select covariate from zcta_parts))
),

units as (select * from {{ ref('population_units') }}),

coverage as (select * from {{ ref('coverage') }}),

states as (select * from {{ ref('states') }}),

adults as (
    {%- for digits in [15, 12, 11, 5, 2] %}
    select left(geoid, {{ digits }}) as geoid, sum(population) as adults from units
    where
        length(geoid) >= {{ digits }}
        {%- if digits > 11 %} and left(geoid, {{ digits }}) in (select geoid from given) {% endif %}
    group by 1
    union all
    {%- endfor %}
    select geoid, population from units
    where level = 'zcta_part'
),

block_best as (
    select covariate, geoid, value, weight from given
    where level = 'block'
)

{%- for level, digits, smaller in [
    ('block_group', 12, 'block'), ('tract', 11, 'block_group'),
    ('county', 5, 'tract'), ('state', 2, 'county'),
] %},

{{ level }}_parts as (
    select
        parts.*,
        left(parts.geoid, {{ digits }}) as around,
        adults.adults / coalesce(own.share, 1) as known,
        coalesce(outer_area.share, 1) < 1 as partly_covered,
        -- Parts outside the population files weigh alike; in a whole area they are empty.
        coalesce(parts.weight, known, case
            when count(known) over siblings = 0 then 1
            when not partly_covered then 0
            {%- if level == 'state' %}
            when states.adults > sum({{ exact('known') }}) over siblings
                then
                    (states.adults - sum({{ exact('known') }}) over siblings)
                    / greatest(states.counties - count(known) over siblings, 1)
            {%- endif %}
            else sum({{ exact('known') }}) over siblings / count(known) over siblings
        end) as part_weight
    from {{ smaller }}_best as parts
    left join adults using (geoid)
    left join coverage as own using (geoid)
    left join coverage as outer_area on left(parts.geoid, {{ digits }}) = outer_area.geoid
    {%- if level == 'state' %}
    left join states on left(parts.geoid, 2) = states.state
    {%- endif %}
    window siblings as (partition by parts.covariate, left(parts.geoid, {{ digits }}))
),

-- An area's own value serves where its parts have none, or may not be all of it.
{{ level }}_values as (
    select
        covariate, around as geoid, {{ weighted_mean('value', 'part_weight') }} as value,
        sum(weight) as weight, if(bool_or(partly_covered), 3, 1) as preference
    from {{ level }}_parts
    group by all
    having sum(part_weight) > 0
    union all
    select covariate, geoid, value, weight, 2 from given
    where level = '{{ level }}'
),

{{ level }}_best as (
    select covariate, geoid, value, weight from {{ level }}_values
    qualify preference = min(preference) over (partition by covariate, geoid)
    {%- if level == 'tract' %}
    union all
    select covariate, geoid, value, weight from zcta_parts
    {%- endif %}
)
{%- endfor %}

select covariate, geoid, value from tract_best
union all
select covariate, geoid, value from county_best
union all
select covariate, geoid, value from state_best
union all
select
    covariate,
    'total',
    {{ weighted_mean('value', 'coalesce(weight, states.adults, 1)') }}
from state_best
left join states on state_best.geoid = states.state
group by all
