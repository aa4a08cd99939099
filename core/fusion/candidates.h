#pragma once

#include "core/fusion/automatic.h"

namespace aerofuse::automatic {

/// The candidates of every family that suits the rows, the leading one first. Their names differ.
std::vector<Candidate> candidatesFor(const AutoOptions& options, const Table& rows);

} // namespace aerofuse::automatic
