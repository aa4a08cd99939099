#pragma once

#include "algorithms/common/algorithm.h"
#include "core/models/model.h"
#include "core/regrid/target.h"

namespace aerofuse {

/// OUTPUT, OUTPUT_SD, OUTPUT_LOWER, OUTPUT_UPPER and OUTPUT_EXCEEDANCE.
void declareMapOutputs(Algorithm& algorithm);

/// A model's daily maps. The algorithm also declares the target, the dates and the reporting.
class MapJob {
public:
    /// Reads and checks the target, the dates, the reporting options and the output paths, so that bad settings fail
    /// before a long fit. The sources alone set the default cells and days.
    MapJob(Run& run, std::vector<StackPtr> sources, std::vector<StackPtr> covariates, DayRange trainingDays);

    /// Predicts from those of the stacks that the model names, and writes the outputs.
    void write(const Model& model, const Task& task);

private:
    struct Output {
        const char* suffix;
        double Summary::*figure;
        QString stagedPath;
    };
    void stageOutputs(Run& run);
    void checkDiskSpace(const Task& task) const;

    Target target_;
    std::vector<Day> days_;
    std::optional<double> utcOffset_;
    std::vector<StackPtr> stacks_;
    SummaryOptions summary_;
    ForecastOptions forecast_;
    std::vector<Output> outputs_;
};

} // namespace aerofuse
