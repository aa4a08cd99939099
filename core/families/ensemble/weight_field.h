#pragma once

#include "core/families/ensemble/ensemble.h"
#include "core/families/ensemble/member_evidence.h"
#include "core/families/shared/patches.h"

namespace aerofuse::ensemble {

/// The weights' posterior mean at any place. Each draw is kriged on its own, because the logits' posterior is far from
/// normal where one member dominates. Draws of like range share one range, and so the costly correlations.
class WeightField {
public:
    /// A `divided` network is kriged from patches of nearby sites.
    WeightField(const Posterior& posterior, const std::vector<Place>& sites, int members, Estimation estimation,
                WeightCovariates covariates = {}, bool divided = false, const Task& task = Task(1));

    /// A column per place, summing to one, with no entry zero. Covariates are at their means.
    Matrix weightsAt(const std::vector<Place>& places) const;
    /// As MemberWeights gives them.
    Matrix weightsFor(const ForecastRequest& request) const;

private:
    /// Logits are those of each member but the last over the last, with a column per member and then draw.
    struct Group {
        double range;
        Vector variances; ///< τ² of each draw.
        Matrix effects;   ///< On the logits, a row per covariate.
    };
    /// Of one group in one patch.
    struct Kriging {
        Matrix inverseCorrelation;
        Matrix coefficients; ///< A place's correlations with the sites, times these, are its logits.
    };

    /// `covariates` holds a matrix for each day.
    Matrix weightsGiven(const std::vector<Place>& places, const std::vector<Matrix>& covariates) const;
    /// The same from one patch, as sums over the draws, with a row per place and a column per day and member.
    Matrix sumsIn(int patch, const std::vector<Place>& places, const std::vector<Matrix>& covariates) const;

    int members_;
    WeightCovariates covariates_;
    Patchwork patchwork_;
    std::vector<Group> groups_;
    std::vector<std::vector<Kriging>> krigings_; ///< By patch and group.
};

} // namespace aerofuse::ensemble
