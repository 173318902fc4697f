"""From any file to a sheet of named columns: archives, text, workbooks and numbers."""
