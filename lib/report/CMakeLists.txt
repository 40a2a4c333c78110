tmlower_library(report tmlower-search tmlower-lift tmlower-picture)
