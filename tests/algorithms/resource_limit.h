#pragma once

#include <csignal>
#include <sys/resource.h>

namespace aerofuse::test {

/// Lowers one of the process's limits while it lives. That on a file's size stands in for a full disk.
class ResourceLimit {
public:
    using Resource = decltype(RLIMIT_AS);

    ResourceLimit(Resource resource, double amount) : resource_(resource) {
        std::signal(SIGXFSZ, SIG_IGN);
        getrlimit(resource, &usual_);
        const rlimit tight{static_cast<rlim_t>(amount), usual_.rlim_max};
        setrlimit(resource, &tight);
    }
    ~ResourceLimit() { setrlimit(resource_, &usual_); }
    ResourceLimit(const ResourceLimit&) = delete;
    ResourceLimit& operator=(const ResourceLimit&) = delete;

private:
    Resource resource_;
    rlimit usual_{};
};

} // namespace aerofuse::test
