find_package(TBB REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
mobvi_library(fast)
target_link_libraries(mobvi_fast PUBLIC mobvi::checks PRIVATE TBB::tbb $<BUILD_INTERFACE:Eigen3::Eigen>)
# The bounds on rounding errors count on each operation being rounded as it is written.
target_compile_options(mobvi_fast PRIVATE -ffp-contract=off $<$<CONFIG:Release>:-O3>)
