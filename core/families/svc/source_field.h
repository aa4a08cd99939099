#pragma once

#include "core/families/svc/stack_copy.h"
#include "core/gaps/gap_model.h"
#include "core/gaps/lattice_factor.h"

#include <mutex>

namespace aerofuse::svc {

/// The source's stack with its gap model, on the transformed scale. No reading informs it, so all folds share it.
/// Safe to use from several threads.
class SourceField {
public:
    SourceField(StackCopy stack, std::optional<Transform> transform, const std::optional<LatticePrior>& prior,
                const Task& task);
    SourceField(const Tree& tree, const ProjectionFactory& projections);
    Tree store() const;

    const StackCopy& stack() const { return stack_; }
    const GapModel& model() const { return model_; }

    struct JointNormal {
        Vector mean;
        Matrix covariance;
    };
    /// The distribution of the values that a day lacks in these cells. Each −1 is another place outside the lattice.
    JointNormal jointAt(const std::vector<int>& cells, Day day, const Task& task) const;

    /// Fills every band, unless that was done before. Call it before `marginalAt`.
    void fillBands(const Task& task) const;
    /// A cell's mean and variance.
    std::pair<double, double> marginalAt(int cell, Day day) const;

private:
    StackCopy stack_;
    LatticeGraph graph_;
    GapModel model_;
    mutable std::vector<std::mutex> filling_;
    mutable std::vector<FilledBand> filled_;
};

/// What a model holds of the stacks that it was given.
struct ModelGrids {
    std::unique_ptr<const SourceField> source;        ///< Null where the model uses none.
    std::vector<std::optional<StackCopy>> covariates; ///< One per covariate, empty where it has no stack.
};

} // namespace aerofuse::svc
