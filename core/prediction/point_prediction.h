#pragma once

#include "core/data/stack.h"
#include "core/models/model.h"

namespace aerofuse {

/// What to predict for a table of points: a row per prediction, with the model's predictors as its only columns.
struct PointRequest {
    Table rows;
    std::vector<int> inputRow; ///< For each of `rows`, the point that it came from.
};

/// Dated points are predicted on their own day, if that is among `dates`. Undated ones are predicted on each of
/// `dates`, by default on the days that the grids cover within the training dates. The points' columns win over grids.
/// Throws an InputError for a predictor that is in neither.
PointRequest requestAtPoints(const Model& model, const Table& points, bool dated, DayRange dates,
                             const std::vector<StackPtr>& grids, const Task& task);

/// A summary per row. The log says what could not be predicted.
std::vector<Summary> summarizeRows(const Model& model, const Table& rows, const ForecastOptions& forecast,
                                   const SummaryOptions& summary, const Task& task);

} // namespace aerofuse
