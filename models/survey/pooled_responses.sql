{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select responses.* replace (weight * years.share as weight), years.share as year_share
from {{ ref('responses') }} as responses
inner join {{ ref('year_shares') }} as years using (measure, state)
where responses.year is not distinct from years.year
