#pragma once

#include "algorithms/report/report.h"
#include "core/screening/screening.h"

namespace aerofuse {

/// The flags by site, a map of them, and the worst sites' readings against their expectations. `rows` are those that
/// were screened.
Html screeningSection(const Table& rows, const Screening& screening);

/// A report of that section alone.
Report screeningReport(const Table& rows, const Screening& screening);

} // namespace aerofuse
