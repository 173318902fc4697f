with file_codes as (select * from {{ ref('file_codes') }}),

recodings as (select * from {{ ref('recodings') }}),

given as (select * from {{ ref('population_areas') }}),

tables as (select * from {{ ref('population_tables') }}),

known as (
    select *, left(code, 5) as county from {{ ref('population_codes') }}
    where length(code) = 11
),

listed as (
    select file_codes.file, coalesce(recodings.used, file_codes.code) as code
    from file_codes
    left join recodings on file_codes.file = recodings.file and file_codes.code = recodings.given
    where length(file_codes.code) = 11
    union
    -- Tables by tract must fit the blocks that they are given with.
    select files.file, given.geoid
    from given
    inner join (
        select county, min(file) as file from tables where level = 'tract' group by county
    ) as files using (county)
    where given.level = 'tract' and not given.finest
),

in_file as (
    select file, left(code, 5) as county, list(code) as codes from listed
    group by all
),

in_population as (
    select county, list(code) as codes, list(code) filter (has_adults) as peopled from known
    group by county
),

-- Tracts 98xx and 99xx are parks, airports and water, which most files leave out.
counties as (
    select
        in_file.file,
        in_file.county,
        len(in_file.codes) as tracts,
        list_filter(
            in_file.codes, lambda c: c[6:7] < '98' and not list_contains(in_population.codes, c)
        ) as unknown_codes,
        list_filter(in_population.peopled, lambda c: not list_contains(in_file.codes, c))
            as unlisted_codes,
        len(unknown_codes) > 0 and len(unlisted_codes) > 0 as both_ways
    from in_file
    inner join in_population using (county)
),

states as (
    select
        file,
        left(county, 2) as state,
        sum(tracts) as tracts,
        flatten(list(unknown_codes) filter (both_ways)) as unknown_codes,
        flatten(list(unlisted_codes) filter (both_ways)) as unlisted_codes
    from counties
    group by all
)

select file, state, unknown_codes, unlisted_codes
from states
where
    -- A split tract keeps its first four digits. Stray codes are usually empty tracts.
    list_has_any(
        list_transform(unknown_codes, lambda c: c[:9]),
        list_transform(unlisted_codes, lambda c: c[:9])
    )
    or len(unknown_codes) >= greatest(2, 0.02 * tracts)
