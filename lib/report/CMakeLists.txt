tmlower_library(report tmlower-cat)
