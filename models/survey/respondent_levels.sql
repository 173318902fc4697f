{%- set schooling = ['less_than_high_school', 'high_school', 'some_college', 'college'] %}

with survey as (select * from {{ ref('stg_survey') }}),

decoded as (
    select
        *,
        -- A file of the user's own may hold the plain tables' words, or a range or sum of dollars.
        regexp_replace(lower(trim(education_text)), '[ -]+', '_', 'g') as education_word,
        regexp_replace(income_text, '[$, ]', '', 'g') as income_word,
        case
            when income_code is null
                then try_cast(regexp_extract(income_word, '^(\d+)(-\d+|\+|)$', 1) as double)
            when
                median(income_code) over (partition by file) > 1000
                and not regexp_matches(income_word, '^(-.*|7{6,}|9{6,})(\.0)?$')
                then income_code
        end as dollars
    from survey
),

recoded as (
    select
        file,
        record,
        case
            when education_code in (1, 2, 3) then 'less_than_high_school'
            when education_code = 4 then 'high_school'
            when education_code = 5 then 'some_college'
            when education_code = 6 then 'college'
            when education_word in {{ schooling }} then education_word
            else {{ schooling }}[list_position([1, 2, 3, 4], education_group)]
        end as education,
        -- The codes of 2021 split only the highest of the earlier ones.
        case
            when dollars is not null
                then 1 + len(list_filter([15, 25, 50, 75], lambda cut: dollars >= 1000 * cut))
            when income_code in (1, 2, 3, 4, 5, 6) then (income_code::int + 1) // 2
            when income_code = 7 then 4
            when income_code in (8, 9, 10, 11) then 5
        end as income_rank,
        [1, 2, 3, 3, 4, 4, 4][list_position([1, 2, 3, 4, 5, 6, 7], income_group)] as coarse_rank,
        education is null and coalesce(
            education_code not in (7, 9), education_word not in ('', 'unknown'), false
        ) as education_is_odd,
        income_rank is null and coalesce(
            income_code not in (77, 99), lower(income_word) not in ('', 'unknown'), false
        ) as income_is_odd
    from decoded
),

-- CDC's computed groups have no cut at $75,000. If a file has only those, no file keeps that cut.
coarse as (
    select exists(
        select file from recoded
        group by file
        having count(income_rank) = 0 and count(coarse_rank) > 0
    ) as income_is_coarse
)

select
    recoded.* exclude (income_rank, coarse_rank),
    coarse.income_is_coarse,
    ['0-14999', '15000-24999', '25000-49999', '50000-74999', '75000+'][
        case
            when not coarse.income_is_coarse then recoded.income_rank
            when recoded.income_rank = 5 then 4
            else coalesce(recoded.income_rank, recoded.coarse_rank)
        end
    ] as income
from recoded
cross join coarse
