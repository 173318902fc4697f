{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

{{ put_to_records('asked_sql', 'case_sql', 'onset_sql') }}
