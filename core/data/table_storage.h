#pragma once

#include "core/data/table.h"
#include "core/data/tree.h"

namespace aerofuse {

Tree storeTable(const Table& table);
Table loadTable(const Tree& tree);

} // namespace aerofuse
