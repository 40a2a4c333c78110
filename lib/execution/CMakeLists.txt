tmlower_library(execution tmlower-support)
