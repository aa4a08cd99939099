find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Without this sloppiness ccache caches nothing that uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
                                    CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE_PROGRAM})
endif()

function(aerofuse_warnings target)
    if(MSVC)
        target_compile_options(${target} PRIVATE /W3 /utf-8 $<$<BOOL:${AEROFUSE_WERROR}>:/WX>)
    else()
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${AEROFUSE_WERROR}>:-Werror>)
    endif()
endfunction()

# A layer is a top-level folder built as one library. Its include path holds a link to that folder alone, so a layer
# can include only itself and the layers that it links.
function(aerofuse_layer name type)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    add_library(aerofuse_${name} ${type} ${sources})
    set(root ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${root})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC RESULT linked)
    if(NOT linked STREQUAL "0")
        set(root ${PROJECT_SOURCE_DIR}) # Windows may forbid symbolic links.
    endif()
    target_include_directories(aerofuse_${name} PUBLIC ${root})
    aerofuse_warnings(aerofuse_${name})
endfunction()
