find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Without this sloppiness ccache caches nothing that uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
                                    CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE_PROGRAM})
endif()

if(WIN32)
    # QGIS's headers use M_PI, and windows.h would define min, max and small.
    add_compile_definitions(_USE_MATH_DEFINES NOMINMAX WIN32_LEAN_AND_MEAN)
endif()
if(MSVC)
    add_compile_options(/bigobj /permissive- /Zc:__cplusplus)
endif()

# The analyses behind warnings take time, so only a build that treats them as errors asks for them.
function(aerofuse_warnings target)
    if(MSVC)
        target_compile_options(${target} PRIVATE /W3 /utf-8 $<$<BOOL:${AEROFUSE_WERROR}>:/WX>)
    elseif(AEROFUSE_WERROR)
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Werror)
    endif()
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
        # It fires on any look-up that takes a name as a literal and returns a reference.
        target_compile_options(${target} PRIVATE -Wno-dangling-reference)
    endif()
endfunction()

# aerofuse_unity(TARGET [ACROSS_FOLDERS] SOURCE...) joins the sources of each folder, so that large headers are parsed
# once. The groups are those of scripts/tidy.py, which therefore finds clashing file-local names with this option off
# too. CMake keeps a file with flags of its own apart.
function(aerofuse_unity target)
    if(NOT AEROFUSE_UNITY)
        return()
    endif()
    cmake_parse_arguments(unity ACROSS_FOLDERS "" "" ${ARGN})
    set(most_files_per_group 16)
    set(folders)
    foreach(source ${unity_UNPARSED_ARGUMENTS})
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
        string(MAKE_C_IDENTIFIER ${folder} folder)
        if(unity_ACROSS_FOLDERS)
            set(folder ${target})
        endif()
        list(APPEND folders ${folder})
        list(APPEND sources_in_${folder} ${source})
    endforeach()
    list(REMOVE_DUPLICATES folders)
    foreach(folder ${folders})
        list(LENGTH sources_in_${folder} count)
        math(EXPR groups "(${count} + ${most_files_per_group} - 1) / ${most_files_per_group}")
        set(group 0)
        foreach(source ${sources_in_${folder}})
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${group})
            math(EXPR group "(${group} + 1) % ${groups}")
        endforeach()
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    # GCC takes an included source for a header, where a member of a file-local type would be a fault.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# aerofuse_layer(NAME TYPE [EXCEPT SUBFOLDER]) builds the current folder as one library. Its include path holds links
# to that folder's entries alone, so a layer can include only itself and the layers that it links.
function(aerofuse_layer name type)
    cmake_parse_arguments(layer "" EXCEPT "" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
    if(layer_EXCEPT)
        list(FILTER sources EXCLUDE REGEX "^${layer_EXCEPT}/")
        list(REMOVE_ITEM entries ${layer_EXCEPT})
    endif()
    list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
    add_library(aerofuse_${name} ${type} ${sources})

    set(root ${PROJECT_BINARY_DIR}/layers/${name})
    cmake_path(RELATIVE_PATH CMAKE_CURRENT_SOURCE_DIR BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE folder)
    file(MAKE_DIRECTORY ${root}/${folder})
    foreach(entry ${entries})
        file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${entry} ${root}/${folder}/${entry} SYMBOLIC RESULT linked)
    endforeach()
    if(NOT linked STREQUAL "0")
        set(root ${PROJECT_SOURCE_DIR}) # Windows may forbid symbolic links.
    endif()
    target_include_directories(aerofuse_${name} PUBLIC ${root})
    aerofuse_warnings(aerofuse_${name})
    aerofuse_unity(aerofuse_${name} ${sources})
endfunction()

# Lowers a release build's optimization from -O3, which is slow to compile.
function(aerofuse_optimization target level)
    target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O${level}>)
endfunction()

# Nearly every source reads these, and parsing them is much of a small unit's cost.
set(AEROFUSE_STANDARD_HEADERS <algorithm> <cmath> <functional> <map> <memory> <mutex> <numeric> <optional> <set>
                              <sstream> <string> <variant> <vector>)
