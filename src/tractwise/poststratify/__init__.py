"""The innermost products of poststratification, which SQL calls. Each is pure: it takes a whole
state in one row, so that a measure's cells are copied once, and `each` only shares out the work."""
