"""Geography as the models see it."""
