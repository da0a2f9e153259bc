mobvi_library(checks)
target_link_libraries(mobvi_checks PUBLIC mobvi::reference)
