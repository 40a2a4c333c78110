tmlower_library(report tmlower-search tmlower-litmus)
