with given as (
    select * from {{ chosen_covariates() }}
    where level = 'zcta'
),

parts as (
    select
        geoid,
        right(geoid, 5) as zcta,
        population / sum(population) over (partition by right(geoid, 5)) as share
    from {{ ref('population_units') }}
    where level = 'zcta_part'
)

select
    given.covariate, parts.geoid, given.value, {{ exact('given.weight * parts.share') }} as weight
from given
inner join parts on given.geoid = parts.zcta
