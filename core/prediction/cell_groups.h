#pragma once

#include "core/model/forecaster.h"
#include "core/prediction/grid_predictors.h"

namespace aerofuse {

/// Cells of a window that go to a model together.
struct CellGroup {
    std::vector<int> cells; ///< Indices in the window.
    std::vector<Place> places;
};

/// Leaves out those that are not on the Earth.
CellGroup groupOf(const Lattice& lattice, const Window& window, const std::vector<int>& cells);

/// Keeps references to both.
class GroupPredictors final : public PredictorSource {
public:
    GroupPredictors(const TilePredictors& tile, const CellGroup& group) : tile_(tile), group_(group) {}

    void read(const std::string& name, Day day, double* values) const override;
    bool lacksDay(const std::string& name, Day day) const override { return tile_.lacksDay(name, day); }

private:
    const TilePredictors& tile_;
    const CellGroup& group_;
};

} // namespace aerofuse
