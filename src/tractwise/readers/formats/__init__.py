"""What the layouts of tables share: areas and their codes, and the tables that SQL reads."""
