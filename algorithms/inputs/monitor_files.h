#pragma once

#include "algorithms/framework/run.h"
#include "core/io/monitors/import_options.h"

namespace aerofuse {

/// The tables in the files, zips and folders of a parameter, in a fixed order. `stationList` is passed over where it
/// lies in a folder or a zip. Throws an InputError for an entry that does not exist or holds no table.
std::vector<MonitorFile> findMonitorFiles(Run& run, const QString& parameter, const QString& stationList);

} // namespace aerofuse
