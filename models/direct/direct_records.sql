{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with responses as (select * from {{ ref('pooled_responses') }}),

design as (select * from {{ ref('survey_design') }}),

measures as (select * from {{ ref('study_measures') }}),

cell_groups as (select * from {{ ref('cell_groups') }}),

ages as (select distinct measure, cell_age, age from cell_groups),

races as (select distinct measure, cell_race, race from cell_groups)

select
    responses.measure,
    measures.model = 'incidence' as is_incidence,
    responses.state,
    responses.year,
    design.stratum,
    design.psu,
    responses.county,
    -- A coarser answer is a group of its own.
    coalesce(ages.age, design.age) as age,
    responses.sex,
    coalesce(races.race, responses.race) as race,
    responses.is_case,
    responses.newness,
    responses.year_share,
    responses.weight,
    responses.area_key
from responses
inner join measures using (measure)
inner join design using (file, record)
left join ages on responses.measure = ages.measure and design.age = ages.cell_age
left join races on responses.measure = races.measure and responses.race = races.cell_race
where responses.in_universe
