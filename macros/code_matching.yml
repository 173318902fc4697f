macros:
  - name: in_population_codes
    description: The rows of one kind of table, with each code in `recodings` replaced.
    arguments:
      - {name: kind, type: string, description: A kind of table that has `level` and `geoid`.}
  - name: connecticut_system
    description: Whether a code is in one of Connecticut's counties or planning regions, or null.
    arguments:
      - {name: code, type: string, description: SQL for the code of a county or an area in one.}
  - name: first_of
    description: The five lowest codes of a list, as text for a message.
    arguments: [{name: codes, type: string, description: SQL for the list.}]
  - name: first_and_last_file
    description: An aggregate that names a group's one `file`, or two of several.
