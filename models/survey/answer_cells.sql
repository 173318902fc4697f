with respondents as (select * from {{ ref('respondents') }}),

cells as (select * from {{ ref('cells') }}),

people as (
    select cell, sum({{ exact('population') }}) as people from {{ ref('county_cells') }}
    group by cell
),

answers as (
    select age_from, age_to, sex, race, count(*) as records from respondents
    group by all
),

-- One more person keeps a cell that the population leaves empty.
spanned as (
    select
        answers.*,
        cells.cell,
        cells.age as cell_age,
        cells.race as cell_race,
        ceil((coalesce(people.people, 0) + 1) * greatest(
            {{ share_of_years(
                'cells.age_from', 'cells.age_to', 'answers.age_from', 'answers.age_to'
            ) }},
            0.01
        )) as people
    from answers
    inner join cells
        on
            answers.sex = cells.sex
            and list_contains(string_split(answers.race, '+'), cells.race)
            and answers.age_from <= cells.age_to and answers.age_to >= cells.age_from
    left join people on cells.cell = people.cell
),

-- Rounding the running total makes an answer's shares add up to exactly 1.
shared as (
    select
        * exclude (people),
        {{ exact('sum(people) over in_order / sum(people) over alike') }}
        - {{ exact('(sum(people) over in_order - people) / sum(people) over alike') }} as share,
        count(distinct cell_age) over alike > 1 as spans_ages,
        contains(race, '+') as spans_races
    from spanned
    window
        alike as (partition by age_from, age_to, sex, race),
        in_order as (partition by age_from, age_to, sex, race order by cell)
)

select * from shared
where share > 0
