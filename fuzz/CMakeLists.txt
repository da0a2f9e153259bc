mobvi_library(fuzz parsers)
target_link_libraries(mobvi_fuzz PUBLIC mobvi::formats mobvi::fast)
add_subdirectory(parsers)
