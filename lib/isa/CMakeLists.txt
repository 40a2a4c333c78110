tmlower_library(isa tmlower-support)
