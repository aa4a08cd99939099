#pragma once

#include "core/families/vna/vna.h"

namespace aerofuse::vna {

/// `pooledVariance` is the mean squared leave-one-out error over all training days.
std::unique_ptr<Forecaster> makeForecaster(const Table& rows, const VnaOptions& options, double pooledVariance);

} // namespace aerofuse::vna
