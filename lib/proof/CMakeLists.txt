tmlower_library(proof tmlower-confirm)
