with measures as (select * from {{ ref('study_measures') }}),

cells as (select * from {{ ref('cells') }}),

classes as (
    select
        measures.measure,
        measures.model = 'incidence' as by_class,
        cells.*,
        case when cells.age_from < 45 then 18 when cells.age_from < 65 then 45 else 65 end
            as class_from,
        greatest(class_from, measures.age_from) as youngest,
        least(case class_from when 18 then 44 when 45 then 64 else 120 end, measures.age_to)
            as oldest
    from measures
    cross join cells
)

select
    measure,
    cell,
    age as cell_age,
    race as cell_race,
    case class_from when 18 then 'under 45' when 45 then '45-64' else '65+' end as class_age,
    if(by_class, youngest || if(oldest = 120, '+', '-' || oldest), age) as age,
    sex,
    if(by_class and race != 'white', 'all_other', race) as race
from classes
