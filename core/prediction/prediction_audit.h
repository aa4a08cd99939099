#pragma once

#include "core/model/model.h"

#include <atomic>
#include <cstdint>

namespace aerofuse {

/// Counts what a user should be told about a run's predictions. Safe to feed from several threads.
class PredictionAudit {
public:
    /// Kept by one thread for a batch of predictions, then added.
    struct Tally {
        std::int64_t asked = 0;
        std::int64_t predicted = 0;
        std::int64_t negativeMeans = 0;
        std::int64_t negativeLowerLimits = 0;

        void count(const Summary& summary) {
            ++asked;
            predicted += std::isnan(summary.mean) ? 0 : 1;
            negativeMeans += summary.mean < 0 ? 1 : 0;
            negativeLowerLimits += summary.lower < 0 ? 1 : 0;
        }
    };

    void add(const Tally& tally);
    bool predictedAny() const { return predicted_ > 0; }

    /// Logs gaps, negative concentrations and days outside the training dates. `noun` names one prediction, such as
    /// "cell-day". Throws an InputError if nothing at all was predicted.
    void report(const Model& model, const ForecastOptions& options, DayRange days, const std::string& noun,
                const Task& task) const;

private:
    std::atomic<std::int64_t> asked_{0};
    std::atomic<std::int64_t> predicted_{0};
    std::atomic<std::int64_t> negativeMeans_{0};
    std::atomic<std::int64_t> negativeLowerLimits_{0};
};

} // namespace aerofuse
