"""The Census Bureau's tables of people, as it and others publish them."""
