include(CMakeFindDependencyMacro)
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
find_dependency(TBB)
include(${CMAKE_CURRENT_LIST_DIR}/mobviTargets.cmake)
