tmlower_library(confirm tmlower-cat tmlower-mapping)
