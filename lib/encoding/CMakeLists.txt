tmlower_library(encoding tmlower-program tmlower-smt)
