tmlower_library(encoding tmlower-confirm tmlower-smt)
