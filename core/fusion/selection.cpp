#include "core/fusion/selection.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/fusion/site_gains.h"
#include "core/prediction/row_prediction.h"
#include "core/validation/folds.h"

#include <algorithm>
#include <set>

namespace aerofuse::automatic {
namespace {

/// Runs `work`, and returns why the data did not allow it, if so.
std::string failureOf(const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const InputError& error) {
        return error.what();
    } catch (const NumericalError& error) {
        return error.what();
    }
}

/// Ten folds, or as many of them as hold out plenty of sites and rows.
std::vector<Folds::Split> innerSplits(const Table& rows, const Networks& networks, int seed) {
    constexpr std::size_t plentyOfSites = 80;
    constexpr std::size_t plentyOfRows = 1000;
    const Folds folds(rows, {Scheme::site, 10, 0, seed, {}}, networks);
    std::vector<Folds::Split> splits;
    std::set<int> sites;
    std::size_t heldOut = 0;
    for (int fold = 0; fold < folds.count() && (sites.size() < plentyOfSites || heldOut < plentyOfRows); ++fold) {
        for (const int row : splits.emplace_back(folds.split(fold)).heldOut)
            sites.insert(rows.site[row]);
        heldOut += splits.back().heldOut.size();
    }
    return splits;
}

/// A row per table row and a column per contestant, NaN where there is none.
Matrix heldOutMeans(const std::vector<Contestant>& contestants, const Table& rows, int seed, const Task& task) {
    std::vector<Folds::Split> splits;
    if (!failureOf([&] { splits = innerSplits(rows, contestants.front().model->terms().networks, seed); }).empty())
        task.info("No reference site can be held out, so the first candidate is taken.");
    Matrix means = Matrix::Constant(rows.rowCount(), sizeOf(contestants), missing);
    const int jobs = sizeOf(splits) * sizeOf(contestants);
    task.forEach(jobs, [&](int job) {
        const Folds::Split& split = splits[job % sizeOf(splits)];
        const int contestant = job / sizeOf(splits);
        const auto take = [&](int row, const Mixture& mixture) {
            means(split.heldOut[row], contestant) = mixture.moments().mean;
        };
        const Task quiet = task.part(0).quiet();
        // A fold that it cannot predict counts against it.
        failureOf([&] {
            predictRows(*contestants[contestant].model->conditionedOn(rows.select(split.training), quiet),
                        rows.select(split.heldOut), take, quiet);
        });
        task.advance(1.0 / jobs);
    });
    return means;
}

} // namespace

std::vector<double> chooseWeights(const Matrix& predictions, const Vector& observed, const std::vector<int>& sites) {
    constexpr int steps = 6;
    constexpr int mostMembers = 3;
    constexpr double fee = 1.003;
    const Matrix present = predictions.array().isFinite().cast<double>();
    const Matrix filled = predictions.array().isFinite().select(predictions, 0);
    const Eigen::ArrayXd judged = present.rowwise().maxCoeff();
    // A row that the mixture leaves unpredicted is scored as if the overall mean had been its guess.
    const auto squaresOf = [&](const Vector& counts) -> Eigen::ArrayXd {
        const Eigen::ArrayXd weight = present * counts;
        const Eigen::ArrayXd mean = (weight > 0).select((filled * counts).array() / weight, observed.mean());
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

std::vector<Contestant> holdContest(const std::vector<Candidate>& candidates, const TablePtr& rows, FitPurpose purpose,
                                    int seed, const Task& task) {
    std::vector<ModelPtr> models(candidates.size());
    std::vector<std::string> failures(candidates.size());
    task.forEach(sizeOf(candidates), [&](int c) {
        const RecipePtr& recipe = candidates[c].shortChains ? candidates[c].shortChains : candidates[c].recipe;
        failures[c] =
            failureOf([&] { models[c] = recipe->fit(rows, purpose, task.part(0.6 / sizeOf(candidates)).quiet()); });
    });
    std::vector<Contestant> contestants;
    for (int c = 0; c < sizeOf(candidates); ++c) {
        if (models[c])
            contestants.push_back({candidates[c], models[c]});
        else
            task.info(text("The candidate '", candidates[c].recipe->terms().name, "' is left out. ", failures[c]));
    }
    if (contestants.empty())
        throw InputError("No candidate could be fitted. " + failures.front());

    const Matrix means = heldOutMeans(contestants, *rows, seed, task.part(0.4));
    const Eigen::Map<const Vector> observed(rows->value.data(), rows->rowCount());
    const std::vector<double> weights = chooseWeights(means, observed, rows->site);
    for (int c = 0; c < sizeOf(contestants); ++c) {
        contestants[c].weight = std::max(weights[c], contestants[c].candidate.leastWeight);
        const Eigen::ArrayXd errors = means.col(c) - observed;
        if (const Eigen::Index count = errors.isFinite().count(); count > 0) {
            const double squares = errors.isFinite().select(errors.square(), 0).sum();
            task.info(text("Candidate '", contestants[c].model->terms().name, "': RMSE ",
                           std::sqrt(squares / static_cast<double>(count)), " on ", counted(count, "row"),
                           " of the inner folds; weight ", weights[c], "."));
        }
    }
    return contestants;
}

} // namespace aerofuse::automatic
