# Objects, not an archive: each grid format registers itself, and a linker would drop it from an archive as unused.
aerofuse_layer(io OBJECT EXCEPT probe/program)
target_compile_definitions(aerofuse_io PUBLIC AEROFUSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(aerofuse_io PUBLIC aerofuse_core GDAL::GDAL Qt5::Core ${CMAKE_DL_LIBS})
aerofuse_light_optimization(aerofuse_io)
add_subdirectory(probe/program)
