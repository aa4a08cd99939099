// Commits the fault that it is asked for. A sanitizer that stays silent here proves nothing elsewhere.
#include "core/base/task.h"

#include <atomic>
#include <climits>
#include <memory>
#include <string>
#include <thread>

namespace {

int raceInForEach() {
    // Apart, since the sanitizer remembers only the last few accesses to any eight bytes.
    alignas(8) int unguarded = 0;
    alignas(8) std::atomic<int> turn{0};
    // They take turns, since the sanitizer can miss writes at the same instant. Relaxed, so that this orders nothing.
    aerofuse::Task(2).forEach(2, [&](int index) {
        while (turn.load(std::memory_order_relaxed) != index)
            std::this_thread::yield();
        ++unguarded;
        turn.fetch_add(1, std::memory_order_relaxed);
        while (turn.load(std::memory_order_relaxed) < 2)
            std::this_thread::yield();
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
