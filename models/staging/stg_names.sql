-- depends_on: {{ ref('input_tables') }}
{{ config(materialized='kept_view') }}

select level, geoid, name, file from {{ source('files', 'names') }}
