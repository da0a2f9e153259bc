find_package(Boost REQUIRED)
mobvi_library(reference)
target_link_libraries(mobvi_reference
  PUBLIC mobvi::gmpxx Threads::Threads
  PRIVATE mobvi::ppl mobvi::mpfr)
target_include_directories(mobvi_reference SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
