#pragma once

#include "core/models/model.h"
#include "core/stats/random.h"

namespace aerofuse::test {

inline constexpr Day firstFixtureDay = 12570;

/// Sites scattered over some 400 km, each with a row on every day, and readings of zero. The columns are independent
/// of each other: `cmaq` (mean 12, SD 4), `aod` (mean 0.4, SD 0.1), `wind` (mean 3, SD 1) and `fold` (1 to 3).
Table blankNetwork(int sites, int days, Random& random);

/// Such a network with readings that follow all three predictors, a day effect and a smooth site effect. `aod` is
/// missing in about a third of the rows.
Table plausibleReadings(int sites, int days, int seed);

/// The rows for which `keep` is true.
Table rowsWhere(const Table& rows, const std::function<bool(int row)>& keep);

/// Each row's predictive distribution, which owns its components.
struct RowForecast {
    std::vector<Component> components;
    Moments moments;
};
std::vector<RowForecast> forecastRows(const Forecaster& forecaster, const Table& rows, int threads = 1);

/// Every row's predictive mean and SD, with −1 for a missing one so that lists can be compared exactly.
std::vector<double> predictedNumbers(const Model& model, const Table& rows, int threads = 1);

ModelPtr fitTo(const RecipePtr& recipe, Table rows, int threads = 1);

/// The share of `draws` below `limit`.
double shareBelow(const std::vector<double>& draws, double limit);

} // namespace aerofuse::test
