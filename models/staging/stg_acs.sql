{{ config(materialized='view') }}

{{ in_population_codes('acs') }}
