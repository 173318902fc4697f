"""What every family does to carry its effects to areas that the survey does not reach."""
