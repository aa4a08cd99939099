// Commits the fault that it is asked for. A sanitizer that stays silent here proves nothing elsewhere.
#include "core/base/task.h"

#include <atomic>
#include <climits>
#include <memory>
#include <string>
#include <thread>

namespace {

int raceInForEach() {
    int unguarded = 0;
    std::atomic<int> arrived{0};
    aerofuse::Task(2).forEach(2, [&](int /*index*/) {
        // Relaxed, so that the two threads meet without ordering their writes.
        arrived.fetch_add(1, std::memory_order_relaxed);
        while (arrived.load(std::memory_order_relaxed) < 2)
            std::this_thread::yield();
        ++unguarded;
    });
    return unguarded;
}

int readBeyond(int size) {
    return std::make_unique<int[]>(size)[size];
}

} // namespace

int main(int argc, char** argv) {
    const std::string fault = argc > 1 ? argv[1] : "";
    if (fault == "race")
        return raceInForEach();
    return fault == "bounds" ? readBeyond(argc) : INT_MAX - 1 + argc;
}
