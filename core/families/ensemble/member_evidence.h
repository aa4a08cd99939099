#pragma once

#include "core/families/ensemble/weight_covariates.h"
#include "core/validation/folds.h"

namespace aerofuse::ensemble {

/// Weights are softmax(C·q) for the K − 1 *contrasts* q of K members. C's columns are orthogonal to each other and
/// to a constant, so the order of the members does not matter; for two members, q is the logit of the first's weight.
class Contrasts {
public:
    explicit Contrasts(int members);
    int members() const { return static_cast<int>(basis_.rows()); }
    int count() const { return members() - 1; }
    /// None is exactly zero.
    Vector weights(const Vector& contrasts) const;
    Vector ofWeights(const Vector& weights) const;
    /// Between rows of contrasts and rows of the members' log weights less their mean.
    Matrix logits(const Matrix& contrasts) const;
    Matrix ofLogits(const Matrix& logits) const;

private:
    Matrix basis_;
};

/// The members' out-of-sample log densities at each row's reading, a column per row; NaN where a member has none.
Matrix outOfSampleLogDensities(const std::vector<ModelPtr>& members, const Table& rows, const FoldOptions& options,
                               const Task& task);

/// The likelihood of the weights, from the rows that at least two members can predict. The paper's indicators of the
/// best member are summed out. A row's contrasts are q + z·B, for its place's process q, its covariates z and their
/// *effects* B. The likelihood takes them as the place's *level*, which is their mean there, and the rest.
class MemberEvidence {
public:
    /// Throws an InputError if there is no such row.
    MemberEvidence(const Table& rows, const Matrix& logDensities, WeightCovariates covariates = {});

    const Contrasts& contrasts() const { return contrasts_; }
    const std::vector<Place>& places() const { return places_; }
    const std::vector<std::string>& labels() const { return labels_; }
    const WeightCovariates& covariates() const { return covariates_; }
    int rowCount() const { return starts_.back(); }

    /// What the effects, a row per covariate, add to the levels, a row per place.
    Matrix levelsFrom(const Matrix& effects) const { return sumOfEffects(meanCovariates_, effects); }
    /// The factor by which the rest multiplies each member's weight in each row; zero for an absent member.
    Matrix tiltsFrom(const Matrix& effects) const;
    double logLikelihood(int place, const Vector& level, const Matrix& tilts) const;
    double logLikelihood(const Matrix& levels, const Matrix& tilts) const;

private:
    Contrasts contrasts_;
    std::vector<Place> places_;
    std::vector<std::string> labels_;
    WeightCovariates covariates_;
    std::vector<int> starts_; ///< Each place's first row in the matrices below, and their number of rows.
    Matrix densities_;        ///< Relative to the row's highest.
    Matrix present_;
    Matrix deviations_; ///< Of the covariates from their place's mean.
    Matrix meanCovariates_;
};

} // namespace aerofuse::ensemble
