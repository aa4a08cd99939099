#pragma once

#include "core/base/task.h"
#include "core/regrid/cell_weights.h"

#include <map>
#include <mutex>

namespace aerofuse {

/// Stacks' values on the cells of one tile of a target. Stacks on one lattice share their weights, and a band is
/// sampled once however many days it holds for.
class TilePredictors {
public:
    TilePredictors(std::vector<StackPtr> stacks, const Lattice& target, const Window& tile, const Task& task);

    /// Samples the bands for these days on the task's threads, and forgets all others.
    void load(const std::vector<Day>& days, const Task& task);

    /// A value per cell of the tile, valid until the next `load`. Null where there is no such stack or band. A day
    /// that was not loaded is sampled now. Safe to call from several threads.
    const double* values(const std::string& name, Day day) const;
    bool lacksDay(const std::string& name, Day day) const { return lacksBand(stacks_, name, day); }

private:
    using Key = std::pair<int, int>; ///< Stack and band.
    std::vector<double> sample(Key key) const;

    std::vector<StackPtr> stacks_;
    std::vector<std::shared_ptr<const CellWeights>> weights_; ///< Per stack.
    std::map<Key, std::vector<double>> loaded_;
    mutable std::mutex mutex_;
    mutable std::map<Key, std::vector<double>> sampledLater_;
};

} // namespace aerofuse
