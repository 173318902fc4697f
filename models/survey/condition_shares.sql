with screenings as (select * from {{ ref('screenings') }}),

responses as (select * from {{ ref('pooled_responses') }}),

coverage as (select * from {{ ref('coverage') }}),

cells as (select * from {{ ref('cells') }}),

age_groups as (select distinct age_from, age_to from cells),

records as (
    select
        responses.measure,
        age_groups.age_from,
        responses.sex,
        parts.cell_race as race,
        screenings.meets,
        responses.weight * coalesce(parts.share, 1) as weight,
        responses.weight * responses.weight * coalesce(parts.share, 1) as square,
        responses.state in (select coverage.geoid from coverage) as in_study
    from screenings
    inner join responses using (measure, file, record)
    left join {{ ref('answer_cells') }} as parts using (age_from, age_to, sex, race)
    left join cells on parts.cell = cells.cell
    inner join age_groups
        on
            coalesce(cells.age_from, responses.age_from)
            between age_groups.age_from and age_groups.age_to
    where
        responses.weight is not null and responses.sex is not null
        and coalesce(responses.exclusion, '') not in (
            'territory outside the study', 'outside the measure''s ages',
            'outside the measure''s sex'
        )
    -- Other states serve only if none of the study's own asked.
    qualify in_study = bool_or(in_study) over (partition by responses.measure)
),

-- `size` is Kish's effective sample size, and `meeting` is the weighted share of it.
counts as (
    select
        measure,
        age_from,
        sex,
        race,
        grouping(age_from, race) as pooling,
        sum(weight order by weight) ^ 2 / sum(square order by square) as size,
        sum(weight * meets::int order by weight, meets) * sum(weight order by weight)
        / sum(square order by square) as meeting
    from records
    group by grouping sets ((measure), (measure, age_from, sex), (measure, age_from, sex, race))
),

overall as (
    select measure, (meeting + 0.5) / (size + 1) as share from counts
    where pooling = 3
),

-- Ages differ widely, so one record at the overall share is added only to keep clear of 0.
by_age_and_sex as (
    select
        overall.measure,
        cells.*,
        (coalesce(counts.meeting, 0) + overall.share) / (coalesce(counts.size, 0) + 1) as share
    from overall
    cross join cells
    left join (select * from counts where pooling = 1) as counts using (measure, age_from, sex)
)

-- Twenty records are a prior that races differ by an SD of about 0.1 at the same age and sex.
select
    pooled.measure,
    pooled.cell,
    round((coalesce(counts.meeting, 0) + 20 * pooled.share) / (coalesce(counts.size, 0) + 20), 12)
        as share
from by_age_and_sex as pooled
left join counts using (measure, age_from, sex, race)
