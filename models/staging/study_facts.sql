select * exclude (settings, package_versions, results_file) from {{ ref('build_facts') }}
