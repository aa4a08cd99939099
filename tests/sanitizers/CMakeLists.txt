# Built only on request, and by ./run sanitize.
add_executable(planted_faults EXCLUDE_FROM_ALL planted_faults.cpp)
target_link_libraries(planted_faults PRIVATE aerofuse_core)
aerofuse_warnings(planted_faults)

function(aerofuse_planted_fault sanitizer fault report)
    if(AEROFUSE_SANITIZE MATCHES ${sanitizer})
        add_test(NAME planted/${fault} COMMAND planted_faults ${fault})
        set_tests_properties(planted/${fault} PROPERTIES PASS_REGULAR_EXPRESSION ${report})
    endif()
endfunction()

aerofuse_planted_fault(address bounds "AddressSanitizer: heap-buffer-overflow")
aerofuse_planted_fault(undefined overflow "runtime error: signed integer overflow")
aerofuse_planted_fault(thread race "ThreadSanitizer: data race [^\n]*planted_faults.cpp")
