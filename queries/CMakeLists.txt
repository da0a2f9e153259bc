mobvi_library(queries)
target_link_libraries(mobvi_queries PUBLIC mobvi::formats mobvi::fast)
