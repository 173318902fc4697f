with files as (
    select
        file,
        unnest(states).state as state,
        try_cast(regexp_extract(format, '(\d{3})\w\w Congress', 1) as int) as congress,
        regexp_extract(format, '\d{3}\w\w Congress') as name
    from {{ ref('input_tables') }}
    -- A state's zip of block assignments has the districts of its census year.
    where kind = 'areas' and (congress is not null or regexp_matches(file, '(?i)blockassign'))
)

select *, coalesce(congress, 0) < max(congress) over (partition by state) as is_replaced
from files
