tmlower_library(stress tmlower-litmus)
