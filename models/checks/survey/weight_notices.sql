with respondents as (select * from {{ ref('respondents') }}),

means as (
    select state, file, avg(weight order by weight) as mean_weight
    from respondents
    group by all
)

select
    null::varchar as measure,
    format(
        'The weight is blank, zero or negative in {:,} of the records of {}. They are left out.',
        count(*), file
    ) as message
from respondents
where weight is null
group by file
union all
-- A state's sample changes by a few times between years, and its mean weight with it.
select distinct
    null,
    format(
        'The weights of {} are over 20 times those of {} in the same state, so the second counts '
        || 'for little in weighted rates. Give both in one unit.',
        heavy.file, light.file
    )
from means as heavy
inner join means as light using (state)
where heavy.mean_weight > 20 * light.mean_weight
