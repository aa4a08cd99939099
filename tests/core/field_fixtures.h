#pragma once

#include "core/stats/linear_algebra.h"
#include "model_fixtures.h"

namespace aerofuse::test {

/// A unit Gaussian field at each row, with exponential correlation in space and AR(1) in time. A persistence of 1
/// gives site effects.
inline Vector fieldAtRows(const Table& rows, double rangeKm, double persistence, Random& random) {
    const std::vector<Place> places = rows.sitePlaces();
    const Cholesky factor = correlationFactor(chordsKm(places, places), rangeKm);
    const Matrix correlation = exponentialCorrelation(chordsKm(places, places), rangeKm);
    const DayRange range = rows.dayRange();
    Matrix field = correlation * factor.backward(standardNormals(sizeOf(places), range.last - range.first + 1, random));
    for (int day = 1; day < field.cols(); ++day)
        field.col(day) = persistence * field.col(day - 1) + std::sqrt(1 - square(persistence)) * field.col(day);
    Vector values(rows.rowCount());
    for (int row = 0; row < rows.rowCount(); ++row)
        values[row] = field(rows.site[row], rows.day[row] - range.first);
    return values;
}

/// Readings of 8 + 0.8 cmaq, plus a daily field (variance 9, range 200 km, persistence 0.5), site effects (variance 1,
/// range 50 km) and noise (variance 1). `aod` and `wind` are useless.
inline Table plumeReadings(int sites, int days, int seed) {
    Random random(seed);
    Table rows = blankNetwork(sites, days, random);
    const Vector daily = fieldAtRows(rows, 200, 0.5, random);
    const Vector lasting = fieldAtRows(rows, 50, 1, random);
    for (int row = 0; row < rows.rowCount(); ++row)
        rows.value[row] = 8 + 0.8 * rows.numbers("cmaq")[row] + 3 * daily[row] + lasting[row] + random.normal();
    return rows;
}

/// The same value of every predictor, everywhere and always.
class ConstantPredictors final : public PredictorSource {
public:
    ConstantPredictors(double value, int places) : value_(value), places_(places) {}
    void read(const std::string& /*name*/, Day /*day*/, double* values) const override {
        std::fill_n(values, places_, value_);
    }

private:
    double value_;
    int places_;
};

} // namespace aerofuse::test
