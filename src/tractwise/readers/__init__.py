"""Readers: files in, Arrow tables out. Every format is recognised by its content."""
