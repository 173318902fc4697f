-- depends_on: {{ ref('input_tables') }}
{{ config(materialized='view') }}

select level, geoid, name, file from {{ source('files', 'names') }}
