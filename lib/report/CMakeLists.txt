tmlower_library(report tmlower-unbounded tmlower-lift tmlower-picture)
