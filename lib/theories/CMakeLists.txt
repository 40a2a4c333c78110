tmlower_library(theories tmlower-litmus)
