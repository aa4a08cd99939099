#pragma once

#include "core/model/model.h"

namespace aerofuse::ensemble {

/// One table from which every member can be refitted to just the rows that it has now. Members may come from tables
/// with different columns, or without the rows that they cannot use. Otherwise throws an InputError that names them.
TablePtr sharedTraining(const std::vector<ModelPtr>& members);

} // namespace aerofuse::ensemble
