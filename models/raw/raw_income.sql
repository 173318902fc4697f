{{ in_population_codes('income') }}
