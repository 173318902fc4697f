with members as not materialized (select * from {{ ref('stg_areas') }}),

claims as not materialized (select * from {{ ref('unit_areas') }}),

units as not materialized (select * from {{ ref('population_units') }}),

-- Numbers are grouped many times faster than text, so they find the few rows worth a look.
suspects as (
    select hash(geoid, target_level, target_geoid) as number from members
    group by all
    having count(*) > 1
),

repeated as (
    select level, geoid, target_level, target_geoid, max(file) as file
    from members
    where hash(geoid, target_level, target_geoid) in (select number from suspects)
    group by all
    having count(*) > 1
),

over_one as (select unit from claims group by unit, level having sum(share) > 1),

-- Shares written to a few decimals may add up to a little over 1.
overclaimed as (
    select
        unit,
        level,
        {{ first_and_last_file() }} as file,
        min(claims.file) != max(claims.file) as in_two_files,
        sum({{ exact('share') }}) as total
    from claims
    where unit in (select unit from over_one)
    group by all
    having total > 1.001
),

-- Nothing smaller than a county nests in ZCTAs.
undivided as (
    select level, geoid from units
    where level not in ('block', 'zcta_part')
    union all
    select distinct 'zcta', county from units
    where level = 'zcta_part'
),

lengths as (select distinct length(geoid) as digits from undivided),

too_fine as (
    select members.file, members.level, undivided.level as unit_level
    from members
    inner join lengths on digits in (2, 5, 11, 12) and digits < length(members.geoid)
    inner join undivided on left(members.geoid, digits) = undivided.geoid
    where members.level != 'zcta'
),

problems as (
    select distinct
        1 as precedence,
        file,
        format('The new level is called {}, which is a built-in level.', target_level) as cause,
        'Rename that column.' as fix
    from members
    where list_contains({{ nested_levels() }} || ['total', 'zcta_part'], target_level)
    union all
    select
        2,
        file,
        format('Area {} has a share of {}.', min(geoid), arg_min(share, (geoid, share))),
        'Give shares between 0 and 1, not percentages.'
    from members
    where share not between 0 and 1.001
    group by file
    union all
    select
        3,
        file,
        min(format('Area {} is placed in {} {} twice.', geoid, target_level, target_geoid)),
        'Remove the repeated rows, or list only one of the files that hold them.'
    from repeated
    group by file
    union all
    select
        4,
        file,
        min(format(
            'The shares of area {} in the level {} add up to {:.3f}.',
            substr(unit::varchar, 2), level, total
        )),
        if(
            bool_or(in_two_files),
            'Take each level from one file. From a zip of several levels, unzip those you need.',
            'Place each area once, or split it with a `share` column that adds up to 1 at most.'
        )
    from overclaimed
    group by file
    union all
    select distinct
        5,
        file,
        format('It lists each {}, but the population is given by {}.', level, unit_level),
        format(
            'Add the population by {}, or list each {} with the `share` of it in each area.',
            level, unit_level
        )
    from too_fine
    union all
    select
        6,
        file,
        format('None of its areas is in the population files (its first is {}).', min(geoid)),
        if(
            bool_and(level = 'zcta'),
            'A table of ZCTAs needs the population by ZCTA, from the same census.',
            'Use a table of the same states, counties, tracts or blocks, from the same census.'
        )
    from members
    group by file
    -- One of a set of files, a state each, may lie outside the study if its level is found.
    having
        file not in (select distinct file from claims where file is not null)
        and (
            bool_or(state in (select distinct state from units))
            or not bool_or(target_level in (select distinct level from claims))
        )
)

select file, cause, fix from problems
qualify precedence = min(precedence) over ()
