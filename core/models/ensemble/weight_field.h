#pragma once

#include "core/models/ensemble/ensemble.h"
#include "core/models/ensemble/member_evidence.h"

namespace aerofuse::ensemble {

/// The weights' posterior mean at any place, by kriging the contrasts. Draws are pooled into a few groups of like
/// range, so that all of them count at the cost of a few.
class WeightField {
public:
    WeightField(const Posterior& posterior, std::vector<Place> sites, int members, Estimation estimation);

    /// A column per place, summing to one, with no entry zero.
    Matrix weightsAt(const std::vector<Place>& places) const;

private:
    /// For a place with correlations r, the contrasts have mean r'·coefficients and variance variance + r'·spread·r.
    struct Group {
        double share;
        double range;
        double variance;
        Matrix coefficients;
        Matrix spread;
    };

    Contrasts contrasts_;
    std::vector<Place> sites_;
    std::vector<Group> groups_;
};

} // namespace aerofuse::ensemble
