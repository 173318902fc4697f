{{ config(meta={'batch_by': ['measure']}) }}

select
    measure,
    level,
    count(*)::int as areas,
    min(estimate) as minimum,
    quantile_cont(estimate, [0.25, 0.5, 0.75]) as quartiles,
    -- Whole numbers of 2^-52 add up to the same total in any order.
    least(
        greatest(sum((estimate * 4503599627370496)::bigint) / count(*) / 4503599627370496, minimum),
        max(estimate)
    ) as mean,
    max(estimate) as maximum
from {{ ref('crude_rates') }}
where {{ in_batch(['measure']) }}
group by measure, level
