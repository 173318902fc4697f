models:
  - name: boundaries
    description: One row for each area that the boundary files draw. Empty if the study has none.
    columns:
      - {name: level, data_type: varchar, description: '{{ doc("level") }}'}
      - {name: geoid, data_type: varchar, description: '{{ doc("geoid") }}'}
      - {name: longitude, data_type: double, description: "Of a point inside the area, in degrees."}
      - {name: latitude, data_type: double, description: "Of the same point, in degrees."}
      - {name: geometry, data_type: blob,
         description: "A multipolygon in longitude and latitude, as well-known binary."}
