tmlower_library(lift tmlower-stress tmlower-mapping)
