tmlower_library(native tmlower-litmus)
