tmlower_library(litmus tmlower-execution)
