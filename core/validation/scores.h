#pragma once

#include "core/validation/validation.h"

namespace aerofuse {

struct Scores {
    int n = 0;
    double rmse = missing;
    double mae = missing;
    double medianAe = missing;
    double bias = missing; ///< Prediction minus observation.
    double r2 = missing;   ///< 1 − SSE/SST; NaN where the observations are constant.
    double coverage = missing;
    double meanSd = missing;
    double crps = missing;
};

/// The last three scores are NaN for predictions that have only a mean.
Scores scoresOf(const std::vector<HeldOutPrediction>& predictions);

struct ScoreRow {
    std::string model;
    std::string by;
    std::string group;
    Scores scores;
};

/// Per model, rows by "overall"; "common", the rows that every model predicts; "annual", the sites' means over each
/// calendar year; "day"; "site"; and "group", where there is a group field. Logs the overall scores, and the common
/// ones where the models' rows differ.
std::vector<ScoreRow> scoreValidation(const Validation& validation, const Task& task);

/// Per model, how its stored fit matches its own training rows: by "in-sample", and by "in-sample-day".
std::vector<ScoreRow> scoreInSample(const std::vector<ModelPtr>& models, double level, const Task& task);

} // namespace aerofuse
