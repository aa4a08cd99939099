#pragma once

#include "core/data/date.h"

namespace aerofuse {

/// The hours by which a named zone is ahead of UTC around that day, without summer time. Empty for an unknown name.
std::optional<double> standardOffsetOfZone(const std::string& name, Day day);

} // namespace aerofuse
