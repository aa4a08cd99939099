#pragma once

#include <string>

namespace aerofuse {

/// Throws an InputError where a job would take more than three quarters of the memory that this process may use: the
/// machine's, its control group's, or what `ulimit` leaves. The message reads "`what` would take about 9 GB of memory,
/// … `remedy`".
void requireMemory(double bytes, const std::string& what, const std::string& remedy);

/// The lowest memory limit of this process's control groups and of those above them, as a container or a batch job has.
/// Infinite if there is none. `root` is where /proc and /sys are.
double controlGroupBytes(const std::string& root = "");

} // namespace aerofuse
