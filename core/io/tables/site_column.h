#pragma once

#include "core/data/table.h"
#include "core/io/tables/table_request.h"

namespace aerofuse {

/// Fills the table's `sites` and `site`: a site for each name and position among `rows`, in order of appearance. A row
/// without a name is named from its position. Returns the column of names, or null.
const CellColumn* readSites(const CellTable& cells, const TableRequest& request, const std::vector<int>& rows,
                            const std::vector<LonLat>& positions, Table& table, const Task& task);

/// The column that `readSites` takes, or null.
const CellColumn* findSiteColumn(const CellTable& cells, const TableRequest& request, const std::vector<int>& rows,
                                 const std::vector<LonLat>& positions);

/// Names a site by its position, to about a metre: "-86.815_33.553".
std::string nameOfPosition(LonLat position);

void warnOfMovedSites(const std::vector<Site>& sites, const Task& task);

} // namespace aerofuse
