tmlower_library(support)
