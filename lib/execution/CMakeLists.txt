tmlower_library(execution tmlower-arch)
