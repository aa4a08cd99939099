#pragma once

#include "core/model/model.h"
#include "core/validation/folds.h"

namespace aerofuse {

struct HeldOutPrediction {
    int row = 0;   ///< In the validation's table.
    int fold = -1; ///< In its fold labels.
    double observed = missing;
    Summary summary;
    double crps = missing;
    double coveringLevel = missing; ///< Of the narrowest central interval that holds the observation.
};

struct ValidatedModel {
    std::string label;
    std::vector<HeldOutPrediction> predictions; ///< Only of the rows that it can predict, in their order.
};

struct ValidationOptions {
    double level = 0.95;
    std::string groupField; ///< Where not empty, a column to give scores by.
};

struct Validation {
    ValidationOptions options;
    Table rows;
    std::vector<std::string> foldLabels;
    std::vector<ValidatedModel> models;
    int unconvergedFits = 0; ///< Of the refits, over all folds and models.
    /// By site, the distance to the nearest one that trained while it was held out. Empty where that is not known.
    std::vector<double> heldOutKm{};
};

HeldOutPrediction heldOutPrediction(int row, int fold, double observed, const Mixture& mixture, double level);
/// Says nothing where `unconverged` is zero.
void warnOfUnconvergedFolds(const std::string& label, int unconverged, int folds, const Task& task);
/// Leaves only the rows that were predicted, and logs how many were not. Throws an InputError where none was.
void dropUnpredicted(ValidatedModel& model, const Task& task);

/// Refits each model's recipe from nothing on each fold's training rows, and predicts the rest. Folds are assigned
/// once, over all the models' site-days. Throws an InputError that names the fold where a refit is impossible.
Validation crossValidate(const std::vector<ModelPtr>& models, const FoldOptions& foldOptions,
                         const ValidationOptions& options, const Task& task);

/// Scores the stored fits on a cleaned table, and warns where it repeats their training rows.
Validation validateOn(const std::vector<ModelPtr>& models, Table test, const ValidationOptions& options,
                      const Task& task);

/// Predicts the model's own reference rows from its stored fit, leaving out those that it cannot predict.
std::vector<HeldOutPrediction> predictInSample(const Model& model, double level, const Task& task);

} // namespace aerofuse
