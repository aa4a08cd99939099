# Run after the library is linked, so that a failed rebuild cannot leave an old library beside a new stamp.
cmake_path(GET LIBRARY FILENAME LIBRARY_NAME)
cmake_path(REPLACE_FILENAME LIBRARY build_stamp.json OUTPUT_VARIABLE stamp)
file(SIZE ${LIBRARY} LIBRARY_BYTES)
configure_file(${CMAKE_CURRENT_LIST_DIR}/../metadata/build_stamp.json.in ${stamp} @ONLY)
