{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select measure, file, record, is_case as meets
from ({{ put_to_records('among_asked_sql', 'among_sql') }}) as answers
