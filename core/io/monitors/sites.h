#pragma once

#include "core/io/monitors/collection.h"

namespace aerofuse {

/// One site of the output, merged from the stations that describe it.
struct ImportedSite {
    Site site;
    std::optional<double> utcOffset; ///< The offset of its standard time, where that is stated.
    Attributes attributes;
    std::vector<int> series;
};

/// Gives these stations the list's positions, where they have none, and its other columns.
void joinStationList(const std::vector<StationFacts*>& stations, const InputTable& list, const Task& task);

/// The sites of these series, sorted by name. Stations of one name within 100 m are one site. Those without a position
/// are dropped with a warning, or with an InputError if none is left.
std::vector<ImportedSite> gatherSites(Collection& collection, const std::vector<int>& series, const Task& task);

inline constexpr double sameSiteKm = 0.1;

} // namespace aerofuse
