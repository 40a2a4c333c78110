tmlower_library(operational tmlower-litmus)
