{{ config(materialized='kept_view') }}

with given as (select * from {{ source('files', 'adjacency') }}),

recodings as (select * from {{ ref('recodings') }}),

changes as (select * from {{ ref('code_changes') }}),

known as (select * from {{ ref('population_codes') }})

-- The parts of a split county all get its neighbours, and each other, as it lists itself.
select
    coalesce(own.used, given.county) as county,
    coalesce(other.used, given.neighbour) as neighbour,
    given.file
from given
left join recodings as own on given.file = own.file and given.county = own.given
left join recodings as other on given.file = other.file and given.neighbour = other.given
union all
-- A city that a later file lacks lay inside the county that it joined.
select distinct changes.old_code, changes.new_code, given.file
from changes
inner join given on changes.new_code = given.county
where changes.change = 'merged' and changes.old_code in (select code from known)
