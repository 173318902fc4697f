select * from {{ ref('carried_slopes') }}
