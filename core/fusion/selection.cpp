#include "core/fusion/selection.h"

#include "core/fusion/site_gains.h"

namespace aerofuse::automatic {

std::vector<double> chooseWeights(const Matrix& predictions, const Vector& observed, const std::vector<int>& sites) {
    constexpr int steps = 6;
    constexpr int mostMembers = 3;
    constexpr double fee = 1.003;
    const Matrix present = predictions.array().isFinite().cast<double>();
    const Matrix filled = predictions.array().isFinite().select(predictions, 0);
    const Eigen::ArrayXd judged = present.rowwise().maxCoeff();
    // A row that the mixture leaves unpredicted is scored as if the overall mean had been its guess.
    const auto squaresOf = [&](const Vector& counts) -> Eigen::ArrayXd {
        const Eigen::ArrayXd weight = product(present, counts);
        const Eigen::ArrayXd mean = (weight > 0).select(product(filled, counts).array() / weight, observed.mean());
        return judged * (mean - observed.array()).square();
    };
    const auto errorOf = [&](const Vector& counts) {
        return squaresOf(counts).sum() * std::pow(fee, (counts.array() > 0).count());
    };
    Vector counts = Vector::Zero(predictions.cols());
    Vector best = counts;
    double lowest = infinity;
    for (int step = 0; step < steps; ++step) {
        Vector errors(counts.size());
        for (int c = 0; c < counts.size(); ++c) {
            const Vector trial = counts + Vector::Unit(counts.size(), c);
            errors[c] = (trial.array() > 0).count() <= mostMembers ? errorOf(trial) : infinity;
        }
        Eigen::Index added = 0;
        const double error = errors.minCoeff(&added);
        counts[added] += 1;
        if (error < lowest) {
            lowest = error;
            best = counts / counts.sum();
        }
    }
    const Vector first = Vector::Unit(counts.size(), 0);
    const Eigen::ArrayXd ofBest = squaresOf(best);
    const Eigen::ArrayXd ofFirst = squaresOf(first);
    SiteGains bySite;
    for (int row = 0; row < sizeOf(sites); ++row) {
        if (judged[row] > 0)
            bySite.add(sites[row], ofBest[row], ofFirst[row]);
    }
    if (!(bySite.standardErrors() > 2))
        best = first;
    return {best.begin(), best.end()};
}

} // namespace aerofuse::automatic
