#include "ranks.h"

#include "core/base/numbers.h"
#include "core/base/task.h"
#include "core/base/text.h"

#include <algorithm>
#include <numeric>

namespace aerofuse::test {
namespace {

/// Ties, as a discrete parameter has, are broken at random.
int rankIn(const Trial& trial, const std::string& quantity, Random& random) {
    const double truth = trial.truth.at(quantity);
    int below = 0;
    int equal = 0;
    for (const Quantities& draw : trial.draws) {
        if (!std::isfinite(draw.at(quantity) + truth))
            throw std::runtime_error(quantity + " is not a number.");
        below += draw.at(quantity) < truth ? 1 : 0;
        equal += draw.at(quantity) == truth ? 1 : 0;
    }
    return below + random.index(equal + 1);
}

} // namespace

int RankCounts::total() const {
    return std::accumulate(counts.begin(), counts.end(), 0);
}

double RankCounts::pValue() const {
    const Vector observed = Eigen::Map<const Eigen::VectorXi>(counts.data(), sizeOf(counts)).cast<double>();
    const Vector rank = Vector::LinSpaced(sizeOf(counts), -1, 1);
    std::vector<Vector> shapes{Vector::Ones(sizeOf(counts)).normalized()};
    double statistic = 0;
    for (int degree = 1; degree <= 4; ++degree) {
        Vector shape = shapes.back().cwiseProduct(rank);
        for (const Vector& earlier : shapes)
            shape -= shape.dot(earlier) * earlier;
        shapes.push_back(shape.normalized());
        statistic += square(shapes.back().dot(observed)) * sizeOf(counts) / total();
    }
    // The tail of χ² with four degrees of freedom.
    return std::exp(-statistic / 2) * (1 + statistic / 2);
}

double RankCounts::coverage() const {
    return 1 - static_cast<double>(counts.front() + counts.back()) / total();
}

Calibration Calibration::of(const Study& study, int trials, int threads) {
    Random named(1);
    for (const char letter : study.name)
        named = named.stream(static_cast<unsigned char>(letter));
    std::vector<std::vector<int>> ranks(trials);
    Task(threads).forEach(trials, [&](int index) {
        Random random = named.stream(index);
        const Trial trial = study.trial(random);
        for (int i = 0; i < sizeOf(study.quantities) && !trial.draws.empty(); ++i)
            ranks[index].push_back(rankIn(trial, study.quantities[i], random));
    });
    Calibration result{study.name, {}};
    for (const std::string& quantity : study.quantities)
        result.ranks.push_back({quantity});
    for (const std::vector<int>& ofTrial : ranks) {
        for (int i = 0; i < sizeOf(ofTrial); ++i)
            ++result.ranks[i].counts.at(ofTrial[i]);
    }
    return result;
}

const RankCounts& Calibration::worst() const {
    return *std::min_element(ranks.begin(), ranks.end(),
                             [](const RankCounts& a, const RankCounts& b) { return a.pValue() < b.pValue(); });
}

double Calibration::pValueOf(const RankCounts& counts) const {
    return std::min(counts.pValue() * sizeOf(ranks), 1.0);
}

std::string Calibration::summary() const {
    const auto [least, most] =
        std::minmax_element(ranks.begin(), ranks.end(),
                            [](const RankCounts& a, const RankCounts& b) { return a.coverage() < b.coverage(); });
    const auto covered = [](const RankCounts& each) {
        return text(std::lround(100 * each.coverage()), "% (", each.quantity, ")");
    };
    return text(worst().total(), " trials; p = ", pValueOf(worst()), " (", worst().quantity, "); 90% intervals cover ",
                covered(*least), " to ", covered(*most));
}

} // namespace aerofuse::test
