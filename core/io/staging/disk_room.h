#pragma once

#include "core/regrid/target.h"

#include <QStringList>

namespace aerofuse {

/// For stacks of `bands` bands each, at these paths. Throws an InputError where they cannot fit on their disks, and
/// warns where only compression can make them fit. `split` completes "split the job with ".
void requireStackRoom(const QStringList& paths, const Target& target, double bands, const std::string& split,
                      const Task& task);

} // namespace aerofuse
