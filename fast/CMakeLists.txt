find_package(TBB REQUIRED)
mobvi_library(fast)
target_link_libraries(mobvi_fast PUBLIC mobvi::checks PRIVATE TBB::tbb)
target_compile_options(mobvi_fast PRIVATE $<$<CONFIG:Release>:-O3>)
