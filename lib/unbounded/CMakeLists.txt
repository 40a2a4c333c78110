tmlower_library(unbounded tmlower-search)
