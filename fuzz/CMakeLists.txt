mobvi_library(fuzz parsers)
target_link_libraries(mobvi_fuzz PUBLIC mobvi::queries)
add_subdirectory(parsers)
