#pragma once

#include "algorithms/outputs/stack_folder.h"
#include "core/prediction/effect_maps.h"

namespace aerofuse {

/// A folder with the stacks of a model's effects, and the table of their significance by day.
class EffectOutput {
public:
    EffectOutput(Run& run, const QString& parameter)
        : folder_(run, parameter), tablePath_(folder_.stage("significant_by_day.csv")) {}

    void write(const Model& model, const std::vector<Effect>& effects, const GridRequest& request, double level,
               const Task& task);

private:
    StackFolder folder_;
    QString tablePath_;
};

} // namespace aerofuse
