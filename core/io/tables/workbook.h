#pragma once

#include "core/base/task.h"
#include "core/io/tables/records.h"

#include <QString>

namespace aerofuse {

/// The rows of an XLSX, XLS or ODS sheet as text, with none taken for a header. Without `sheet`, it is the first that
/// has a row with two expected names.
std::unique_ptr<RecordSource> openSheet(const QString& path, const QString& sheet, const NameTest& isExpectedName,
                                        const Task& task);

} // namespace aerofuse
