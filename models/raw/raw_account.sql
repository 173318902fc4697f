select * from {{ cached_tables('account') }}
