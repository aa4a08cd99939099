#include "core/families/ensemble/weight_covariates.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/families/shared/design.h"
#include "core/stats/descriptive.h"

#include <algorithm>

namespace aerofuse::ensemble {

WeightCovariates::WeightCovariates(const std::vector<std::string>& names, const Table& rows, FitPurpose purpose)
    : names_(names), scales_(names.size()) {
    const bool direct = purpose == FitPurpose::direct;
    try {
        if (direct)
            checkTerms({{}, {}, names}, rows);
    } catch (const InputError& error) {
        throw InputError(
            text("WEIGHT_FIELDS must name fields of the table that the members were fitted on. ", error.what()));
    }
    for (int i = 0; i < count(); ++i) {
        const std::vector<double> values = numbersIn(rows.numbers(names[i]));
        if (values.empty())
            continue;
        const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
        if (direct && *lowest == *highest)
            throw InputError(text("The field '", names[i], "' is constant, so the weights cannot vary with it. ",
                                  "Leave it out of WEIGHT_FIELDS."));
        const Scaling scaling = Scaling::learn(Transform::none, values);
        scales_[i] = {scaling.centre, scaling.spread, *lowest, *highest};
    }
}

Matrix WeightCovariates::of(const Table& rows) const {
    Matrix raw(rows.rowCount(), count());
    for (int i = 0; i < count(); ++i)
        raw.col(i) = Eigen::Map<const Vector>(rows.numbers(names_[i]).data(), rows.rowCount());
    return standardized(std::move(raw));
}

Matrix WeightCovariates::of(const ForecastRequest& request, Day day) const {
    Matrix raw(sizeOf(request.places), count());
    for (int i = 0; i < count(); ++i)
        request.predictors.read(names_[i], day, raw.col(i).data());
    return standardized(std::move(raw));
}

Matrix WeightCovariates::standardized(Matrix raw) const {
    for (int i = 0; i < count(); ++i) {
        const Scale& scale = scales_[i];
        for (double& x : raw.col(i))
            x = std::isnan(x) ? 0 : (std::clamp(x, scale.lowest, scale.highest) - scale.centre) / scale.spread;
    }
    return raw;
}

} // namespace aerofuse::ensemble
