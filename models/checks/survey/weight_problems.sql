with respondents as (select * from {{ ref('respondents') }}),

-- Real weights reach some tens of times their median. Far beyond that, sums lose the small ones.
-- Beyond 1e100, squares of sums are near to overflowing.
usual as (select least(1e6 * median(weight), 1e100) as most from respondents)

select
    respondents.file,
    format(
        'The weight of {:,} of its records is far too large: over a million times the median, or '
        || 'over 1e100.',
        count(*)
    ) as cause,
    'Leave a missing weight blank, and give the weights of all files in one unit.' as fix
from respondents
inner join usual on respondents.weight > usual.most
group by respondents.file
