#pragma once

#include "core/models/downscaler/hyperparameters.h"
#include "core/stats/linear_algebra.h"

namespace aerofuse::test {

/// The downscaler by brute force: universal kriging from the full covariance matrix of the readings.
class DenseDownscaler {
public:
    /// A linear combination of the fixed effects, one day's intercept and slope, and v₁ and v₂ at one place.
    struct Quantity {
        Vector fixed;
        Day day = 0;
        std::array<double, 2> daily{0, 0};
        Place place;
        std::array<double, 2> spatial{0, 0};
    };

    /// The rows set the calendar, and must have every predictor.
    DenseDownscaler(const Table& rows, Terms terms, Standardization standardization,
                    const downscaler::Hyperparameters& point)
        : terms_(std::move(terms)), standardization_(std::move(standardization)), point_(point),
          calendar_(rows.dayRange()), response_(rows.rowCount()), design_(rows.rowCount(), fixedCount()) {
        for (int effect = 0; effect < 2; ++effect)
            days_.at(effect) = dayCovariance(effect);
        for (int row = 0; row < rows.rowCount(); ++row) {
            readings_.push_back(signalOf(rows, row));
            response_[row] = standardization_.response(rows.value[row]);
            design_.row(row) = readings_.back().fixed.transpose();
        }
        covariance_ = priorCovariance(readings_, readings_);
        covariance_.diagonal().array() += point.temporal.noiseVariance;
    }

    int fixedCount() const { return sizeOf(standardization_.predictors) + 1; }

    /// A row's reading without its noise.
    Quantity signalOf(const Table& rows, int row) const {
        Vector fixed = Vector::Ones(fixedCount());
        for (int p = 1; p < fixedCount(); ++p)
            fixed[p] = standardization_.predictors[p - 1](rows.numbers(terms_.predictors()[p - 1])[row]);
        const double x = fixed[1];
        const auto& a = point_.spatial;
        return {
            fixed, rows.day[row], {1, x}, placeOf(rows.sites[rows.site[row]].position), {a.a11 + a.a21 * x, a.a22 * x}};
    }

    /// With every effect integrated out, and without the powers of 2π.
    double logLikelihood() const {
        const Cholesky readings(covariance_);
        const Matrix design = readings.forward(design_);
        const Matrix response = readings.forward(response_);
        const Cholesky fixed(cross(design, design));
        return -readings.halfLogDeterminant() - fixed.halfLogDeterminant() -
               0.5 * (response.squaredNorm() - fixed.forward(cross(design, response)).squaredNorm());
    }

    /// The posterior mean and covariance.
    std::pair<Vector, Matrix> posteriorOf(const std::vector<Quantity>& quantities) const {
        const Cholesky readings(covariance_);
        const Matrix design = readings.forward(design_);
        const Matrix response = readings.forward(response_);
        const Matrix shared = readings.forward(priorCovariance(readings_, quantities));
        const Cholesky fixed(cross(design, design));
        Matrix unmatched = -cross(design, shared);
        for (int i = 0; i < sizeOf(quantities); ++i)
            unmatched.col(i) += quantities[i].fixed;
        return {cross(shared, response) + cross(unmatched, fixed.solve(cross(design, response))),
                priorCovariance(quantities, quantities) - cross(shared, shared) +
                    cross(unmatched, fixed.solve(unmatched))};
    }

    /// Of a conditional autoregression over `days` days.
    static Matrix autoregression(int days, double variance, double dependence) {
        Matrix precision = Matrix::Zero(days, days);
        for (int day = 1; day < days; ++day) {
            precision(day, day) += 1 / variance;
            precision(day - 1, day - 1) += 1 / variance;
            precision(day, day - 1) = -dependence / variance;
        }
        return Cholesky(precision).inverse();
    }

private:
    static constexpr int margin = 10;

    static Matrix cross(const Matrix& a, const Matrix& b) { return a.transpose().lazyProduct(b); }

    /// Over the calendar and a margin on each side, which carries on like the middle of a very long calendar.
    Matrix dayCovariance(int effect) const {
        const double variance = point_.temporal.variance.at(effect);
        const double dependence = point_.temporal.dependence.at(effect);
        const int days = calendar_.last - calendar_.first + 1;
        const Matrix endless = autoregression(201, variance, dependence);
        const double lag = endless(100, 101) / endless(100, 100);
        Matrix all = Matrix::Zero(days + 2 * margin, days + 2 * margin);
        all.block(margin, margin, days, days) = autoregression(days, variance, dependence);
        const auto extend = [&](int day, int from) {
            for (int other = 0; other < all.rows(); ++other)
                all(day, other) = all(other, day) = lag * all(from, other);
            all(day, day) = square(lag) * all(from, from) + (1 - square(lag)) * endless(100, 100);
        };
        for (int step = 0; step < margin; ++step) {
            extend(margin + days + step, margin + days + step - 1);
            extend(margin - 1 - step, margin - step);
        }
        return all;
    }

    Matrix priorCovariance(const std::vector<Quantity>& left, const std::vector<Quantity>& right) const {
        Matrix result = Matrix::Zero(sizeOf(left), sizeOf(right));
        const Day first = calendar_.first - margin;
        for (int i = 0; i < sizeOf(left); ++i) {
            for (int j = 0; j < sizeOf(right); ++j) {
                const Quantity& a = left[i];
                const Quantity& b = right[j];
                for (int k = 0; k < 2; ++k)
                    result(i, j) += a.daily.at(k) * b.daily.at(k) * days_.at(k)(a.day - first, b.day - first) +
                                    a.spatial.at(k) * b.spatial.at(k) *
                                        std::exp(-chordKm(a.place, b.place) / point_.spatial.range.at(k));
            }
        }
        return result;
    }

    Terms terms_;
    Standardization standardization_;
    downscaler::Hyperparameters point_;
    DayRange calendar_;
    std::array<Matrix, 2> days_;
    std::vector<Quantity> readings_;
    Vector response_;
    Matrix design_;
    Matrix covariance_;
};

} // namespace aerofuse::test
