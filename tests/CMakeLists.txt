find_package(Qt5 REQUIRED COMPONENTS Core Test)
# The Python installed with QGIS, which the first one on PATH need not be.
find_program(AEROFUSE_PYTHON NAMES python3 python HINTS ${QGIS_PREFIX}/bin REQUIRED)

# The files that moc generates, which the linter needs without a build.
add_custom_target(test_metaobjects)

# A suite is a folder built as one program. Each NAME_test.cpp in it is one Qt Test class and one CTest test.
function(aerofuse_suite suite)
    file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
    add_executable(${suite}_tests ${sources} support/suite.cpp)
    set_target_properties(${suite}_tests PROPERTIES AUTOMOC ON AUTOGEN_ORIGIN_DEPENDS OFF)
    # Otherwise moc is not run again when a test file is added.
    file(REMOVE ${CMAKE_CURRENT_BINARY_DIR}/${suite}_tests_autogen/timestamp)
    add_dependencies(test_metaobjects ${suite}_tests_autogen)
    target_include_directories(${suite}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/support)
    target_compile_definitions(${suite}_tests PRIVATE AEROFUSE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                      AEROFUSE_PYTHON="${AEROFUSE_PYTHON}")
    target_compile_options(${suite}_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
    target_link_libraries(${suite}_tests PRIVATE Qt5::Test ${ARGN})
    aerofuse_warnings(${suite}_tests)
    aerofuse_unity(${suite}_tests ${sources})
    list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
    foreach(source ${sources})
        get_filename_component(name ${source} NAME_WE)
        add_test(NAME ${suite}/${name} COMMAND ${suite}_tests ${name})
        set_tests_properties(${suite}/${name} PROPERTIES
                             ENVIRONMENT "QT_QPA_PLATFORM=offscreen;QTEST_FUNCTION_TIMEOUT=1500000")
    endforeach()
endfunction()

aerofuse_suite(core aerofuse_core)
aerofuse_suite(calibration aerofuse_core)
target_sources(calibration_tests PRIVATE core/model_fixtures.cpp core/tiny_svc.cpp)
aerofuse_suite(algorithms aerofuse_algorithms)
target_compile_definitions(algorithms_tests PRIVATE AEROFUSE_QGIS_PREFIX="${QGIS_PREFIX}")
aerofuse_suite(workflows)
target_compile_definitions(workflows_tests PRIVATE AEROFUSE_PLUGIN_DIR="${AEROFUSE_PLUGIN_DIR}")
add_dependencies(workflows_tests aerofuse_plugin)
add_subdirectory(sanitizers)
