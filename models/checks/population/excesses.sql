with sums as (select * from {{ ref('wholes_and_parts') }}),

tables as (select * from {{ ref('population_tables') }}),

-- Tables of different years differ by a few percent. Children add about 30%.
of_population as (
    select
        (select min(file) from tables where tables.level in (part_level, 'zcta')) as file,
        format(
            'Its {}s add up to {:.0f}% of the adults in their {}''s own table. They are over 110% '
            || 'of it in {}.',
            replace(replace(part_level, 'county', 'countie'), '_', ' '),
            100 * sum(in_parts) / sum(adults), replace(level, '_', ' '),
            array_to_string(min(geoid, 5) filter (in_parts > 1.1 * adults + 5), ', ')
        ) as cause,
        'A table with no `age` must count adults alone. Use tables of one year.' as fix,
        sum(in_parts) > 1.2 * sum(adults) as is_grave
    from sums
    group by level, part_level
    having bool_or(in_parts > 1.1 * adults + 5)
),

acs_areas as (
    select file, source_table, geoid
    from (select distinct * from {{ ref('stg_acs') }}) as lines
    group by file, source_table, level, geoid
    having
        -- In B15002, lines 2 and 19 are the totals of the two sexes.
        sum(estimate) filter (line > 1 and not (source_table = 'B15002' and line in (2, 19)))
        > 1.01 * max(estimate) filter (line = 1) + 10
        and count(*) = count(distinct line)
)

select * from of_population
union all
select
    file,
    format(
        'The lines of table {} add up to more than its total in {:,} areas: {}.',
        source_table, count(*), {{ a_few('geoid') }}
    ),
    'Download the table again.',
    true
from acs_areas
group by file, source_table
