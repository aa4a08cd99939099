#include "core/families/downscaler/sufficient_statistics.h"

#include <numeric>

namespace aerofuse::downscaler {

RowSums::RowSums(const Table& rows, const Terms& terms, const Standardization& standardization, DayRange days,
                 FitPurpose purpose, bool withSiteColumns)
    : rowCount(rows.rowCount()), fixedCount(sizeOf(standardization.predictors) + 1), calendar(days), sites(rows),
      fixedPrecision(fixedCount) {
    constexpr double heldAtZero = 1e14;
    const Matrix design = fixedEffectsDesign(rows, terms, standardization);
    const std::vector<bool> undetermined = undeterminedColumns(design, terms, purpose);
    for (int i = 0; i < fixedCount; ++i)
        fixedPrecision[i] = undetermined[i] ? heldAtZero : 0;

    // A row touches the fixed effects, its site's two effects and the response.
    std::vector<int> columns(fixedCount + (withSiteColumns ? 3 : 1));
    std::iota(columns.begin(), columns.end(), 0);
    columns.back() = withSiteColumns ? borderSize() : fixedCount;
    products.setZero(columns.back() + 1, columns.back() + 1);
    dayProducts.setZero(columns.back() + 1, 2 * Eigen::Index{dayCount()});
    Vector entries(sizeOf(columns));
    for (int row = 0; row < rowCount; ++row) {
        const double source = design(row, 1);
        entries.head(fixedCount) = design.row(row);
        entries[entries.size() - 1] = standardization.response(rows.value[row]);
        for (int effect = 0; effect < 2 && withSiteColumns; ++effect) {
            columns[fixedCount + effect] = fixedCount + effect * sites.count() + sites.ofRow[row];
            entries[fixedCount + effect] = entries[effect];
        }
        const Eigen::Index day = rows.day[row] - calendar.first;
        for (int j = 0; j < sizeOf(columns); ++j) {
            dayProducts(columns[j], 2 * day) += entries[j];
            dayProducts(columns[j], 2 * day + 1) += entries[j] * source;
            for (int i = 0; i < sizeOf(columns); ++i)
                products(columns[i], columns[j]) += entries[i] * entries[j];
        }
    }
}

SufficientStatistics::SufficientStatistics(const Table& rows, const Terms& terms,
                                           const Standardization& standardization, DayRange days, FitPurpose purpose)
    : RowSums(rows, terms, standardization, days, purpose, true), distances(chordsKm(sites.places, sites.places)) {}

SparseStatistics::SparseStatistics(const Table& rows, const Terms& terms, const Standardization& standardization,
                                   DayRange days, FitPurpose purpose)
    : RowSums(rows, terms, standardization, days, purpose, false),
      siteProducts(Matrix::Zero(borderSize() - fixedCount, fixedCount + 1)), sourceSums(Matrix::Zero(sites.count(), 3)),
      correlation(sites.places, true), pattern(joined(correlation.pattern(), correlation.pattern(), sourceSums)) {
    const Matrix design = fixedEffectsDesign(rows, terms, standardization);
    Eigen::RowVectorXd entries(fixedCount + 1);
    for (int row = 0; row < rowCount; ++row) {
        entries << design.row(row), standardization.response(rows.value[row]);
        siteProducts.row(sites.ofRow[row]) += entries;
        siteProducts.row(sites.count() + sites.ofRow[row]) += entries[1] * entries;
        dayOfRow_.push_back(rows.day[row] - calendar.first);
        sourceOfRow_.push_back(entries[1]);
    }
    sourceSums << siteProducts.topLeftCorner(sites.count(), 2), siteProducts.col(1).tail(sites.count());
}

Vector SparseStatistics::sitesWith(const Vector& dayEffects) const {
    const Eigen::Index count = sites.count();
    Vector sums = Vector::Zero(2 * count);
    for (int row = 0; row < rowCount; ++row) {
        const Eigen::Index day = dayOfRow_[row];
        const double part = dayEffects[2 * day] + dayEffects[2 * day + 1] * sourceOfRow_[row];
        sums[sites.ofRow[row]] += part;
        sums[count + sites.ofRow[row]] += part * sourceOfRow_[row];
    }
    return sums;
}

Vector SparseStatistics::daysWith(const Vector& siteEffects) const {
    const Eigen::Index count = sites.count();
    Eigen::Matrix2Xd sums = Matrix::Zero(2, dayCount());
    for (int row = 0; row < rowCount; ++row) {
        const double part = siteEffects[sites.ofRow[row]] + siteEffects[count + sites.ofRow[row]] * sourceOfRow_[row];
        sums.col(dayOfRow_[row]) += Eigen::Vector2d(part, part * sourceOfRow_[row]);
    }
    return sums.reshaped();
}

SparseMatrix SparseStatistics::joined(const SparseMatrix& first, const SparseMatrix& second,
                                      const Eigen::MatrixX3d& blocks) {
    const Eigen::Index count = first.rows();
    SparseMatrix both(2 * count, 2 * count);
    both.reserve(first.nonZeros() + second.nonZeros() + 2 * count);
    for (Eigen::Index site = 0; site < count; ++site) {
        both.startVec(site);
        for (SparseMatrix::InnerIterator entry(first, site); entry; ++entry)
            both.insertBack(entry.row(), site) = entry.value() + (entry.row() == site ? blocks(site, 0) : 0);
        both.insertBack(count + site, site) = blocks(site, 1);
    }
    for (Eigen::Index site = 0; site < count; ++site) {
        both.startVec(count + site);
        both.insertBack(site, count + site) = blocks(site, 1);
        for (SparseMatrix::InnerIterator entry(second, site); entry; ++entry)
            both.insertBack(count + entry.row(), count + site) =
                entry.value() + (entry.row() == site ? blocks(site, 2) : 0);
    }
    both.finalize();
    return both;
}

} // namespace aerofuse::downscaler
