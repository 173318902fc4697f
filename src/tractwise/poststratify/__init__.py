"""The innermost products of poststratification, which SQL calls. Each is pure. It takes many
counties in a row, so that a measure's cells are seldom copied. `each` only shares out the work."""
