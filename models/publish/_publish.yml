models:
  - name: publish
    description: >
      Copies every model with the tag `publish` to a new file, and swaps it for `estimates.duckdb`.
      dbt reaches it only when every test has passed. If a model of the user's has the tag, the
      copy is made when the run ends. Its one row names the file.
    config:
      pre_hook: "{{ only_after_tests() }}"
      post_hook: "{{ write_out('publish') if not tagged_by_user() }}"
  - name: report
    description: Writes `report.html` from the published file. Its one row names the page.
    config:
      post_hook: "{{ write_out('report') if not tagged_by_user() }}"
