#pragma once

#include "algorithms/inputs/shape_source.h"
#include "algorithms/outputs/draws_output.h"
#include "core/exposure/zone_exposure.h"

namespace aerofuse {

/// The features of ZONES, to be written out again beside their exposure.
class ZoneTable {
public:
    /// Reads ZONES and ID_FIELD.
    ZoneTable(Run& run, const Task& task);

    const std::vector<Region>& regions() const { return regions_; }
    void write(TableOutput& output, const std::vector<Period>& periods, const std::vector<ZoneExposure>& results,
               const ZoneWeights& weights) const;
    std::vector<DrawnFigure> drawnFigures(const std::vector<Period>& periods,
                                          const std::vector<ZoneExposure>& results) const;

private:
    int findIdField(const std::string& name) const;

    FeatureAttributes attributes_;
    std::vector<Region> regions_;
    int idField_ = -1;
};

} // namespace aerofuse
