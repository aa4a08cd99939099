add_executable(aerofuse_trial main.cpp)
target_link_libraries(aerofuse_trial PRIVATE GDAL::GDAL)
set_target_properties(aerofuse_trial PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${AEROFUSE_PLUGIN_DIR}>)
aerofuse_warnings(aerofuse_trial)
add_dependencies(aerofuse_algorithms aerofuse_trial)
if(AEROFUSE_TESTS)
    # It is looked for beside the code that starts it, which in a test is the test's program.
    add_custom_command(TARGET aerofuse_trial POST_BUILD
                       COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:aerofuse_trial> ${PROJECT_BINARY_DIR}/tests/)
endif()
