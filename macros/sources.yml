macros:
  - name: listed_files
    description: A table function over the Parquet files of one kind. Lineage does not see it.
    arguments:
      - {name: kind, type: string, description: "The kind of table, such as `draws`."}
      - {name: listing, type: relation, description: A built table of each `kind` and `path`.}
  - name: source_views
    description: The hook of `input_tables` that makes each table of the source `files`, as a view.
