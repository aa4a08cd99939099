# Objects, not an archive: each algorithm registers itself, and a linker would drop it from an archive as unused.
aerofuse_layer(algorithms OBJECT)
target_include_directories(aerofuse_algorithms SYSTEM PUBLIC ${QGIS_INCLUDE_DIR})
target_compile_definitions(aerofuse_algorithms PUBLIC AEROFUSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(aerofuse_algorithms PUBLIC aerofuse_core ${QGIS_CORE_LIBRARY} GDAL::GDAL
                                                 Qt5::Core Qt5::Gui Qt5::Widgets Qt5::Xml ${CMAKE_DL_LIBS})
# This layer waits on files and libraries; the heavier optimizations would only lengthen its build.
target_compile_options(aerofuse_algorithms PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O1>)
target_precompile_headers(aerofuse_algorithms PRIVATE <qgsprocessingalgorithm.h> <qgsprocessingcontext.h>
                                                      <qgsprocessingfeedback.h> <qgsvectorlayer.h>)
