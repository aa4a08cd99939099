#pragma once

#include "core/model/forecaster.h"
#include "core/stats/keyed_normals.h"

#include <functional>

namespace aerofuse {

/// Draws of a day's prediction errors in two independent parts, each scaled to unit variance at every place.
struct ErrorDraws {
    Draws lasting;                ///< What a place's errors share on all days.
    Draws daily;                  ///< The rest, without a monitor's noise.
    Eigen::VectorXd lastingShare; ///< By place, of the variance of a monitor's reading.
};

/// How a model's errors go together in space and time. Safe to call from several threads. A draw depends on its seed,
/// index, place and day only, never on the rest of the request.
class ErrorField {
public:
    virtual ~ErrorField() = default;
    /// Calls `take` with the index of each of the request's days, in order.
    virtual void draw(const ForecastRequest& request,
                      const std::function<void(int, const ErrorDraws&)>& take) const = 0;
};

} // namespace aerofuse
