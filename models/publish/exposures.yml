exposures:
  - name: results_file
    label: estimates.duckdb
    type: application
    description: The published tables and stored macros, for SQL clients and BI tools.
    depends_on: [ref('publish')]
    owner: {name: Tractwise}
  - name: report_page
    label: report.html
    type: dashboard
    description: The offline report, with maps.
    depends_on: [ref('report')]
    owner: {name: Tractwise}
  - name: exports
    label: tractwise export
    type: application
    description: CSV, Excel, Parquet, GeoPackage and PLACES files.
    depends_on: [ref('publish')]
    owner: {name: Tractwise}
