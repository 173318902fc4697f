{{ config(materialized='kept_view') }}

{{ in_population_codes('acs') }}
