models:
  - name: mappable_areas
    description: One row for each area of the study that a boundary could belong to.
  - name: boundary_layers
    description: >
      One row for each layer of a boundary file, with the level and the column whose codes meet the
      most areas. They must meet over half of the layer's features or of the level's areas. Leading
      zeros are ignored.
  - {name: boundary_pieces, description: One row for each area and shape. An area may have several.}
