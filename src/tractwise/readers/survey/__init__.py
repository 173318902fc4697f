"""BRFSS files, and CDC's names and codes."""
