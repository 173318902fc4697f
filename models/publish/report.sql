select regexp_replace(file, 'estimates.duckdb$', 'report.html') as file from {{ ref('publish') }}
