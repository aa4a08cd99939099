#pragma once

#include "core/model/forecaster.h"
#include "core/prediction/prediction_audit.h"
#include "core/regrid/target.h"

namespace aerofuse {

/// One figure of the predictions, and the stack that takes it with a band per day.
struct GridOutput {
    double Summary::*figure;
    StackSink* sink;
};

/// The same options, less the figures that no output takes.
SummaryOptions onlyWhatIsWritten(const SummaryOptions& summary, const std::vector<GridOutput>& outputs);

struct GridRequest {
    Target target;
    std::vector<Day> days; ///< Ascending.
    std::vector<StackPtr> predictors;
    SummaryOptions summary;
    std::vector<GridOutput> outputs;
};

/// Predicts at the centre of every cell in the target's mask, tile by tile and in batches of days, so that memory
/// grows with neither. The numbers, and the order in which a sink gets them, do not depend on the threads.
void predictGrid(const Forecaster& forecaster, const GridRequest& request, PredictionAudit& audit, const Task& task);

} // namespace aerofuse
