#pragma once

#include "algorithms/framework/algorithm.h"
#include "algorithms/outputs/table_output.h"
#include "core/fusion/accuracy.h"
#include "core/validation/scores.h"

namespace aerofuse {

/// FOLDS.
void declareFoldCount(Algorithm& algorithm, const QString& help, int traits = Algorithm::plain,
                      int byDefault = FoldOptions().count);
int readFoldCount(const Run& run);

/// VALIDATION.
void declareValidationPlan(Algorithm& algorithm);
/// Folds of sites, from VALIDATION, FOLDS and SEED.
ValidationPlan readValidationPlan(const Run& run);

/// SCHEME, FOLDS and BUFFER.
void declareFolds(Algorithm& algorithm, Scheme byDefault);
/// Also reads SEED.
FoldOptions readFolds(const Run& run);

/// OUTPUT_SCORES, and the outputs RMSE, R2, COVERAGE and CRPS.
void declareScoreOutputs(Algorithm& algorithm);

/// Construct it before long work, so that an unusable destination fails early.
class ScoreOutputs {
public:
    explicit ScoreOutputs(Run& run) : run_(run), table_(run, "OUTPUT_SCORES") {}
    /// The numbers are those of the first row.
    void write(const std::vector<ScoreRow>& scores);

private:
    Run& run_;
    TableOutput table_;
};

} // namespace aerofuse
