#include "core/base/memory.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <algorithm>
#include <fstream>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace aerofuse {
namespace {

double installedBytes() {
#ifdef _SC_PHYS_PAGES
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
#else
    double bytes = 16e9;
#endif
    for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        std::ifstream file(path);
        if (double limit = 0; file >> limit)
            bytes = std::min(bytes, limit);
    }
    return bytes;
}

} // namespace

void requireMemory(double bytes, const std::string& what, const std::string& remedy) {
    if (const double installed = installedBytes(); bytes > 0.75 * installed)
        throw InputError(text(what, " would take about ", bytes / 1e9, " GB of memory, and this machine has ",
                              installed / 1e9, " GB. ", remedy));
}

} // namespace aerofuse
