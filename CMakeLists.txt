cmake_minimum_required(VERSION 3.22)
project(Aerofuse VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(AEROFUSE_TESTS "Build the tests and benchmarks" ON)
option(AEROFUSE_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/Targets.cmake)

add_subdirectory(core)
add_subdirectory(algorithms)
if(AEROFUSE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
