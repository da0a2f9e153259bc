find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# One GoogleTest program per folder of C++ tests.
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC mobvi::reference GTest::gtest_main rapidcheck fmt::fmt)

function(mobvi_test folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE test_support ${ARGN})
    target_compile_options(test_${folder} PRIVATE -O0)
    # A fixed seed makes the property tests repeatable.
    add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${folder} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=2020" TIMEOUT 600)
  endif()
endfunction()

mobvi_test(reference mobvi::checks)
mobvi_test(checks mobvi::checks)
mobvi_test(oracles mobvi::checks)
mobvi_test(formats mobvi::formats)
mobvi_test(prism mobvi::formats)
mobvi_test(pictures mobvi::paper)
mobvi_test(fast mobvi::fast mobvi::checks)
mobvi_test(fuzz mobvi::fuzz)

# End-to-end tests, which run the program as a user does.
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE test_ cli_ name ${name})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "MOBVI=$<TARGET_FILE:mobvi>" TIMEOUT 600)
endforeach()
