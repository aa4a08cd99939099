#pragma once

#include "core/fusion/accuracy.h"

namespace aerofuse {

struct MapError {
    double rmse = missing;
    std::string sentence;
};

/// The error of a map whose cells lie at these distances from the nearest monitor. Where they are farther than the
/// held-out sites of `validation` were, whole blocks of sites are held out too. `model` is of the data's kept rows.
MapError estimateMapError(const ModelPtr& model, const TrainingData& data, const Validation& validation,
                          const std::vector<double>& cellDistancesKm, int seed, const Task& task);

} // namespace aerofuse
