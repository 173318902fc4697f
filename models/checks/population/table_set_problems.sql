-- depends_on: {{ ref('input_tables') }}
with given as (
    select * from {{ source('files', 'census_tables') }}
),

-- Only a whole set counts everyone. Tables H and I also serve on their own, beside P12A-G.
sets (stem, telling, letters) as (
    values
    ('P12', '[A-G]', 'ABCDEFG'),
    ('P12', '[J-O]', 'HIJKLMNO'),
    ('PCT12', '[J-O]', 'HIJKLMNO')
),

needed as (
    select
        given.file, given.level, given.county, sets.stem, sets.letters,
        sets.stem || unnest(string_split(sets.letters, '')) as source_table
    from given
    inner join sets on regexp_full_match(given.source_table, sets.stem || sets.telling)
)

select
    min(file) as file,
    format(
        'Tables {0}{1} to {0}{2} count everyone only together, and the {3} rows of {4} lack {5}.',
        stem, left(letters, 1), right(letters, 1), replace(level, '_', ' '), county,
        string_agg(distinct source_table, ', ' order by source_table)
    ) as cause,
    'Add the missing tables for the same areas.' as fix
from needed
anti join given using (level, county, source_table)
group by level, county, stem, letters
order by county, level, stem, letters
limit 1
