#include "core/mcmc/representative_draws.h"

#include "core/stats/descriptive.h"
#include "core/stats/linear_algebra.h"
#include "core/stats/normal.h"

#include <algorithm>

namespace aerofuse {

std::vector<int> representativeDraws(const std::vector<std::vector<double>>& quantities, int count) {
    constexpr int mostCandidates = 1000;
    const int draws = sizeOf(quantities.front());
    const int stride = (draws + mostCandidates - 1) / mostCandidates;
    const int candidates = draws / stride;
    Matrix scores(sizeOf(quantities), candidates);
    for (int q = 0; q < sizeOf(quantities); ++q) {
        const std::vector<double> ranks = ranksOf(quantities[q]);
        for (int c = 0, draw = 0; c < candidates; ++c, draw += stride)
            scores(q, c) = normalQuantile((ranks[draw] - 0.5) / draws);
    }
    const auto distancesFrom = [&](Eigen::Index c) -> Vector {
        return (scores.colwise() - scores.col(c)).colwise().norm();
    };
    Vector toAll(candidates);
    for (int c = 0; c < candidates; ++c)
        toAll[c] = distancesFrom(c).mean();

    // The first pass adds draws; later passes replace each in turn, given all the others.
    constexpr int passes = 3;
    const int wanted = std::min(count, candidates);
    std::vector<int> picked(wanted);
    Vector toPicked = Vector::Zero(candidates);
    for (int turn = 0; turn < passes * wanted; ++turn) {
        int& slot = picked[turn % wanted];
        if (turn >= wanted)
            toPicked -= distancesFrom(slot);
        (toAll - toPicked / std::min(turn + 1, wanted)).minCoeff(&slot);
        toPicked += distancesFrom(slot);
    }
    for (int& draw : picked)
        draw *= stride;
    return picked;
}

} // namespace aerofuse
