tmlower_library(program tmlower-cat tmlower-mapping)
