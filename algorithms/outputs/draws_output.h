#pragma once

#include "algorithms/outputs/table_output.h"

namespace aerofuse {

/// Declares OUTPUT_DRAWS.
void declareDrawsOutput(Algorithm& algorithm, const QString& help);

struct DrawnFigure {
    QString id;
    QString period;
    const float* draws;
};
/// Writes a row for each figure and draw.
void writeDraws(TableOutput& output, const std::vector<DrawnFigure>& figures, int draws);

} // namespace aerofuse
