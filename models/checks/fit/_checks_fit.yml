models:
  - name: centre_problems
    description: >
      Tables that cover only part of a county or state, so that an area's estimate would depend on
      which others are in the study; and a `socioeconomic` setting that the files cannot meet.
  - name: model_problems
    description: Inputs that a measure's model needs and the study lacks. A row stops the build.
  - name: level_problems
    description: Levels that the study file names and the input files lack. A row stops the build.
