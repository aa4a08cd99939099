#pragma once

#include "core/models/ensemble/ensemble.h"
#include "core/models/ensemble/member_evidence.h"

namespace aerofuse::ensemble {

/// The weights' posterior mean at any place. Each draw is kriged on its own, because the logits' posterior is far from
/// normal where one member dominates. Draws of like range share one range, and so the costly correlations.
class WeightField {
public:
    WeightField(const Posterior& posterior, std::vector<Place> sites, int members, Estimation estimation);

    /// A column per place, summing to one, with no entry zero.
    Matrix weightsAt(const std::vector<Place>& places) const;

private:
    struct Group {
        double range;
        Matrix inverseCorrelation;
        Vector variances; ///< τ² of each draw.
        /// For each member but the last, a row per draw. Times a place's correlations with the sites, they give the
        /// kriged logarithm of its weight over the last member's.
        std::vector<Matrix> coefficients;
    };

    int members_;
    std::vector<Place> sites_;
    std::vector<Group> groups_;
};

} // namespace aerofuse::ensemble
