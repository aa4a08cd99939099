#include "core/models/downscaler/sufficient_statistics.h"

#include <numeric>

namespace aerofuse::downscaler {

SufficientStatistics::SufficientStatistics(const Table& rows, const Terms& terms,
                                           const Standardization& standardization, DayRange days, FitPurpose purpose)
    : rowCount(rows.rowCount()), fixedCount(sizeOf(standardization.predictors) + 1), calendar(days), sites(rows),
      distances(chordsKm(sites.places, sites.places)), fixedPrecision(fixedCount),
      products(Matrix::Zero(borderSize() + 1, borderSize() + 1)),
      dayProducts(Matrix::Zero(borderSize() + 1, 2 * Eigen::Index{dayCount()})) {
    constexpr double heldAtZero = 1e14;
    const Matrix design = fixedEffectsDesign(rows, terms, standardization);
    const std::vector<bool> undetermined = undeterminedColumns(design, terms, purpose);
    for (int i = 0; i < fixedCount; ++i)
        fixedPrecision[i] = undetermined[i] ? heldAtZero : 0;

    // A row touches the fixed effects, its site's two effects and the response.
    std::vector<int> columns(fixedCount + 3);
    std::iota(columns.begin(), columns.end(), 0);
    columns.back() = borderSize();
    Vector entries(sizeOf(columns));
    for (int row = 0; row < rowCount; ++row) {
        const double source = design(row, 1);
        columns[fixedCount] = fixedCount + sites.ofRow[row];
        columns[fixedCount + 1] = fixedCount + sites.count() + sites.ofRow[row];
        entries << design.row(row).transpose(), 1, source, standardization.response(rows.value[row]);
        const Eigen::Index day = rows.day[row] - calendar.first;
        for (int j = 0; j < sizeOf(columns); ++j) {
            dayProducts(columns[j], 2 * day) += entries[j];
            dayProducts(columns[j], 2 * day + 1) += entries[j] * source;
            for (int i = 0; i < sizeOf(columns); ++i)
                products(columns[i], columns[j]) += entries[i] * entries[j];
        }
    }
}

} // namespace aerofuse::downscaler
