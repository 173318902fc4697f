select file, split_part(detail, ': ', 1) as item, split_part(detail, ': ', 2) as names
from {{ ref('raw_account') }}
semi join {{ ref('raw_survey_columns') }} using (file)
where topic = 'column'
