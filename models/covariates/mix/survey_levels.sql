{%- set fewest_respondents = 100 %}

with survey as (select * from {{ ref('survey_kinds') }}),

wholes as (
    select subject as factor, geoid from {{ ref('table_reach') }}
    where is_factor and is_whole
),

-- A local survey's respondents are not the state's, even if the tables hold all of that.
frames as (
    select factor, state, is_metro, list(geoid) as counties
    from {{ ref('survey_frames') }}
    inner join wholes on list_contains(counties, geoid)
    group by all
),

answers as (
    select *, 'education' as factor, education_rank as rank, education != 'unknown' as is_known
    from survey
    union all
    select *, 'income', income_rank, income != 'unknown' from survey
),

placed as (
    select
        answers.*,
        in_state.geoid is not null and frames.counties is null as in_whole_state,
        in_county.geoid is not null or frames.is_metro is true as in_whole_county,
        if(frames.is_metro, frames.counties, [answers.county]) as homes
    from answers
    left join frames using (factor, state)
    left join wholes as in_state
        on answers.factor = in_state.factor and answers.state = in_state.geoid
    left join wholes as in_county
        on answers.factor = in_county.factor and answers.county = in_county.geoid
),

-- The tables are set beside the whole state's respondents, or else beside those of the counties
-- that they hold whole. With neither, the state has no centre.
centred as (
    select
        *,
        case
            when in_whole_state then 'state'
            when
                sum(respondents * in_whole_county::int) over (partition by factor, state)
                >= {{ fewest_respondents }} then 'counties'
        end as centre
    from placed
    qualify centre is distinct from 'counties' or in_whole_county
)

select
    factor,
    state,
    centre,
    cuts.cut::int as cut,
    sum(weight) filter (rank <= cut) as weight_below,
    coalesce(weight_below, 0) / sum(weight) filter (is_known) as share,
    1 - sum(weight) filter (is_known) / sum(weight) as unknown_share,
    sum(weight) filter (is_known) ^ 2 / sum(squared_weight) filter (is_known) as effective_size,
    list_sort(list_distinct(flatten(list(distinct homes) filter (centre = 'counties')))) as counties
from centred
cross join range(1, 5) as cuts (cut)
where factor = 'income' or cut < 4
group by all
having sum(weight) filter (is_known) > 0
