#pragma once

#include <string>

namespace aerofuse {

/// Throws an InputError where a job would take more than three quarters of the memory of this machine or container.
/// The message reads "`what` would take about 9 GB of memory, … `remedy`".
void requireMemory(double bytes, const std::string& what, const std::string& remedy);

} // namespace aerofuse
