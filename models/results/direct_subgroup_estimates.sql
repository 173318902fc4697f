select * exclude (year) from {{ ref('shown_direct_rates') }}
where dimension != 'crude'
