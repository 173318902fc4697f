with file_codes as (select * from {{ ref('file_codes') }}),

matches as (select * from {{ ref('code_matches') }}),

candidates as (
    select
        file_codes.file,
        file_codes.code as given,
        matches.used || file_codes.code[length(matches.given) + 1:] as used
    from file_codes
    inner join matches on starts_with(file_codes.code, matches.given)
    -- A value or a share holds only for the very same area.
    where matches.change = 'renamed' or file_codes.is_adjacency
)

select candidates.* from candidates
anti join file_codes on candidates.file = file_codes.file and candidates.used = file_codes.code
