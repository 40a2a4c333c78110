tmlower_library(litmus tmlower-cat tmlower-syntax)
