select * exclude (dimension, subgroup, year) from {{ ref('shown_direct_rates') }}
where dimension = 'crude' and year is null
