tmlower_library(lift tmlower-native tmlower-mapping)
