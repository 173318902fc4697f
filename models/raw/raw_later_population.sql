select * from {{ cached_tables('later_population') }}
