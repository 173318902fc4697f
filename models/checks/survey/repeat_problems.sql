with survey as (select * from {{ ref('stg_survey') }}),

records as (
    select
        * replace (coalesce(state_code, try_cast(metro as double)) as state_code),
        -- CDC's numbers start with the survey year, and a state uses each once.
        coalesce(
            sequence_number,
            case when try_cast(psu as double) between 1984e6 and 2100e6 then psu::double end
        ) as id
    from survey
),

numbered as (
    select * from records
    where id is not null
    qualify count(*) over (partition by file, state_code, id) = 1
),

-- Two surveys may each number from 1, so a shared number counts only if the people agree too.
-- Weights are not compared, as a SMART file has its own.
same_numbers as (
    select
        one.file,
        other.file as other_file,
        count(*) filter (
            coalesce(one.sex_code = other.sex_code, true)
            and coalesce(one.age_code = other.age_code, true)
            and coalesce(one.age = other.age, true)
            and coalesce(one.education_code = other.education_code, true)
            and coalesce(one.interview_year = other.interview_year, true)
        ) as repeats
    from numbered as one
    inner join numbered as other using (state_code, id)
    where one.file < other.file
    group by one.file, other.file
    having repeats > count(*) / 2
),

states as (
    select
        file,
        state_code,
        count(*) as records,
        coalesce(sum(weight), 0) as weight,
        sum(hash(coalesce(age_code, age), sex_code, education_code)) as people,
        count(id) > 0 as is_numbered
    from records
    group by file, state_code
    having count(*) >= 20  -- fewer could agree by chance
),

same_states as (
    select one.file, other.file as other_file, sum(one.records) as repeats
    from states as one
    inner join states as other using (state_code, people)
    where
        one.file < other.file
        and not (one.is_numbered and other.is_numbered)
        and abs(one.weight - other.weight) <= 1e-4 * abs(one.weight)
    group by one.file, other.file
),

in_one_file as (
    select
        file,
        count(*) - count(distinct [state_code, id, weight, age, age_code, sex_code]) as repeats,
        count(*) > 10 * count(distinct [state_code, id]) as is_rounded
    from records
    where sequence_number between 1984e6 and 2100e6
    group by file
)

select
    file,
    format(
        '{:,} of its records are also in {}, so they would count twice.',
        sum(repeats)::bigint, other_file
    ) as cause,
    'List only one of the two. A national file holds the records of that year''s state and '
    || 'SMART files.' as fix
from (
    select * from same_numbers
    union all
    select * from same_states
) as in_two_files
group by file, other_file
union all
select
    file,
    if(
        is_rounded,
        'Most of its records share their SEQNO with others, as when the numbers are rounded.',
        format('{:,} of its records repeat others in it, so they would count twice.', repeats)
    ),
    'Save each record once, with all ten digits of SEQNO and _PSU.'
from in_one_file
where repeats > 0 or is_rounded
union all
select
    min(file) filter (metro is not null),
    format(
        'Its weights stand for metro areas, so it cannot be pooled with {}.',
        min(file) filter (metro is null)
    ),
    'List only SMART metro files, or only others.'
from (select file, min(metro) as metro from survey group by file) as files
having count(metro) between 1 and count(*) - 1
