#pragma once

#include "core/data/table.h"

namespace aerofuse {

/// Tells reference monitors from other networks, such as low-cost sensors. With no field, every row is a reference.
struct Networks {
    std::string field;
    std::string reference;

    /// The reference network, then the table's others in alphabetical order. Throws an InputError where the
    /// reference is not among them, or a row names none.
    std::vector<std::string> namesIn(const Table& rows) const;
    /// Makes a site that reports to several networks one site for each, so that cleaning does not average a sensor
    /// with the monitor beside it.
    Table withDistinctSites(Table rows) const;
    /// A table that lacks the field holds references only.
    std::vector<int> referenceRows(const Table& rows) const;
};

} // namespace aerofuse
