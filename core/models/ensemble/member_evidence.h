#pragma once

#include "core/models/model.h"
#include "core/stats/linear_algebra.h"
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
/// best member are summed out.
class MemberEvidence {
public:
    /// Throws an InputError if there is no such row.
    MemberEvidence(const Table& rows, const Matrix& logDensities);

    const Contrasts& contrasts() const { return contrasts_; }
    const std::vector<Place>& places() const { return places_; }
    const std::vector<std::string>& labels() const { return labels_; }
    int rowCount() const { return rowCount_; }
    double logLikelihood(int place, const Vector& contrasts) const;

private:
    Contrasts contrasts_;
    std::vector<Place> places_;
    std::vector<std::string> labels_;
    int rowCount_ = 0;
    /// By place, then row and member: the density relative to the row's highest, or −1 for an absent member.
    std::vector<std::vector<double>> densities_;
};

} // namespace aerofuse::ensemble
