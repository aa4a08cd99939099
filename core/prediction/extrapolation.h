#pragma once

#include "core/model/model.h"

#include <map>
#include <mutex>

namespace aerofuse {

/// Notes where predictions go far beyond the training sites or the predictors' training values. Safe to use from
/// several threads.
class ExtrapolationWatch {
public:
    explicit ExtrapolationWatch(const Model& model);

    /// Passes the request on to `predict`, with predictors that note what is read from them.
    void watch(const ForecastRequest& request, const std::function<void(const ForecastRequest&)>& predict);
    /// A forecaster that does so with every request. This watch must outlive it.
    std::unique_ptr<Forecaster> watching(std::unique_ptr<Forecaster> forecaster);

    void warn(const Task& task) const;

private:
    struct Range {
        double lowest = infinity;
        double highest = -infinity;
        void include(const double* values, std::size_t count);
    };
    class Reader;

    std::vector<Place> sites_;
    double farKm_ = 0;
    std::map<std::string, Range> trained_;
    std::mutex mutex_;
    double farthestKm_ = 0;
    std::map<std::string, Range> seen_;
};

} // namespace aerofuse
