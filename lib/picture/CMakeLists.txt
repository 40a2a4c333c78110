tmlower_library(picture tmlower-execution)
