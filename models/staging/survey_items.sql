-- depends_on: {{ ref('input_tables') }}
select file, split_part(detail, ': ', 1) as item, split_part(detail, ': ', 2) as names
from {{ source('files', 'account') }}
semi join {{ source('files', 'survey_columns') }} using (file)
where topic = 'column'
