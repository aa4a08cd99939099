#pragma once

#include "core/io/monitors/collection.h"

namespace aerofuse {

/// Streams the files' readings into the collection. Errors name the file.
void readMonitorFiles(const std::vector<MonitorFile>& files, Collection& collection, const Task& task);

} // namespace aerofuse
