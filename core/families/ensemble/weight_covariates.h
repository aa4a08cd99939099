#pragma once

#include "core/model/model.h"
#include "core/stats/linear_algebra.h"

namespace aerofuse::ensemble {

/// The columns that the weights vary with, and how their values are standardized.
class WeightCovariates {
public:
    WeightCovariates() = default;
    /// Throws an InputError for a name that is no usable column, unless the rows are a fold's and merely lack values.
    WeightCovariates(const std::vector<std::string>& names, const Table& rows, FitPurpose purpose);

    const std::vector<std::string>& names() const { return names_; }
    int count() const { return sizeOf(names_); }
    double spreadOf(int covariate) const { return scales_[covariate].spread; }

    /// A column per covariate. A missing value counts as the training mean, and one beyond the training range as
    /// that range's end.
    Matrix of(const Table& rows) const;
    Matrix of(const ForecastRequest& request, Day day) const;

private:
    struct Scale {
        double centre = 0;
        double spread = 1;
        double lowest = 0;
        double highest = 0;
    };
    Matrix standardized(Matrix raw) const;

    std::vector<std::string> names_;
    std::vector<Scale> scales_;
};

} // namespace aerofuse::ensemble
