#include "model_fixtures.h"

#include "core/prediction/row_prediction.h"

#include <algorithm>

namespace aerofuse::test {

Table blankNetwork(int sites, int days, Random& random) {
    Table rows;
    for (const char* name : {"cmaq", "aod", "wind", "fold"})
        rows.columns.push_back({name, {}, true, {}, {}});
    for (int site = 0; site < sites; ++site) {
        rows.sites.push_back({"s" + std::to_string(site), {random.uniform(-86, -82), random.uniform(31, 35)}});
        for (int day = 0; day < days; ++day) {
            rows.site.push_back(site);
            rows.day.push_back(firstFixtureDay + day);
            rows.value.push_back(0);
            rows.columns[0].numbers.push_back(12 + 4 * random.normal());
            rows.columns[1].numbers.push_back(0.4 + 0.1 * random.normal());
            rows.columns[2].numbers.push_back(3 + random.normal());
            rows.columns[3].numbers.push_back(1 + random.index(3));
        }
    }
    return rows;
}

Table plausibleReadings(int sites, int days, int seed) {
    Random random(seed);
    Table rows = blankNetwork(sites, days, random);
    std::vector<double> dayEffects{2 * random.normal()};
    while (sizeOf(dayEffects) < days)
        dayEffects.push_back(0.6 * dayEffects.back() + 1.6 * random.normal());
    for (int row = 0; row < rows.rowCount(); ++row) {
        const LonLat position = rows.sites[rows.site[row]].position;
        double& aod = rows.columns[1].numbers[row];
        rows.value[row] = 6 + (0.7 + 0.2 * std::cos(position.lat)) * rows.columns[0].numbers[row] + 25 * aod -
                          rows.columns[2].numbers[row] + dayEffects[rows.day[row] - firstFixtureDay] +
                          2 * std::sin(1.5 * position.lon) + random.normal();
        if (random.index(3) == 0)
            aod = missing;
    }
    return rows;
}

Table rowsWhere(const Table& rows, const std::function<bool(int row)>& keep) {
    std::vector<int> kept;
    for (int row = 0; row < rows.rowCount(); ++row) {
        if (keep(row))
            kept.push_back(row);
    }
    return rows.select(kept);
}

std::vector<RowForecast> forecastRows(const Forecaster& forecaster, const Table& rows, int threads) {
    std::vector<RowForecast> forecasts(rows.day.size());
    const auto take = [&](int row, const Mixture& mixture) {
        forecasts[row] = {{mixture.begin(), mixture.end()}, mixture.moments()};
    };
    predictRows(forecaster, rows, take, Task(threads));
    return forecasts;
}

std::vector<double> predictedNumbers(const Model& model, const Table& rows, int threads) {
    std::vector<double> numbers;
    for (const RowForecast& forecast : forecastRows(*model.forecaster({}, Task(threads)), rows, threads)) {
        for (const double number : {forecast.moments.mean, forecast.moments.sd})
            numbers.push_back(std::isnan(number) ? -1 : number);
    }
    return numbers;
}

ModelPtr fitTo(const RecipePtr& recipe, Table rows, int threads) {
    return recipe->fit(std::make_shared<Table>(std::move(rows)), FitPurpose::direct, Task(threads));
}

double shareBelow(const std::vector<double>& draws, double limit) {
    const auto below = std::count_if(draws.begin(), draws.end(), [&](double draw) { return draw < limit; });
    return static_cast<double>(below) / sizeOf(draws);
}

} // namespace aerofuse::test
