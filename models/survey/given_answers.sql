{{ config(materialized='kept_view') }}

{{ put_to_records('asked_sql', 'case_sql', 'onset_sql') }}
