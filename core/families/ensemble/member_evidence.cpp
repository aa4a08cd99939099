#include "core/families/ensemble/member_evidence.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/families/shared/design.h"
#include "core/prediction/row_prediction.h"
#include "core/stats/kernels.h"

#include <numeric>

namespace aerofuse::ensemble {

Contrasts::Contrasts(int members) : basis_(Matrix::Zero(members, members - 1)) {
    // Helmert's contrasts, scaled so that the difference of any two logits has the variance of one contrast.
    for (int j = 1; j < members; ++j) {
        const double size = 1 / std::sqrt(2.0 * j * (j + 1));
        basis_.col(j - 1).head(j).setConstant(size);
        basis_(j, j - 1) = -j * size;
    }
}

Vector Contrasts::weights(const Vector& contrasts) const {
    constexpr double lowestLogit = -200;
    Vector result = basis_.lazyProduct(contrasts);
    result = (result.array() - result.maxCoeff()).max(lowestLogit).exp();
    return result / result.sum();
}

Vector Contrasts::ofWeights(const Vector& weights) const {
    return 2 * basis_.transpose().lazyProduct(weights.array().log().matrix());
}

Matrix Contrasts::logits(const Matrix& contrasts) const {
    return contrasts.lazyProduct(basis_.transpose());
}

Matrix Contrasts::ofLogits(const Matrix& logits) const {
    return 2 * logits.lazyProduct(basis_);
}

Matrix outOfSampleLogDensities(const std::vector<ModelPtr>& members, const Table& rows, const FoldOptions& options,
                               const Task& task) {
    const Folds folds(rows, options, networksOf(members));
    Matrix densities = Matrix::Constant(sizeOf(members), rows.rowCount(), missing);
    task.forEach(folds.count(), [&](int fold) {
        const Folds::Split split = folds.split(fold);
        const Table training = rows.select(split.training);
        const Table heldOut = rows.select(split.heldOut);
        const Task share = task.part(1.0 / folds.count() / sizeOf(members)).quiet();
        for (int member = 0; member < sizeOf(members); ++member) {
            const auto take = [&](int row, const Mixture& mixture) {
                densities(member, split.heldOut[row]) = mixture.logDensity(heldOut.value[row]);
            };
            try {
                predictRows(*members[member]->conditionedOn(training, share.part(0)), heldOut, take, share);
            } catch (const InputError& error) {
                throw InputError(text("Inner fold ", folds.label(fold),
                                      " of the ensemble leaves too little to train on; ",
                                      "raise its FOLDS or use SCHEME=random. ", error.what()));
            }
        }
    });
    return densities;
}

MemberEvidence::MemberEvidence(const Table& rows, const Matrix& logDensities, WeightCovariates covariates)
    : contrasts_(static_cast<int>(logDensities.rows())), covariates_(std::move(covariates)) {
    // A reading of zero has no density under a transform, and so cannot rank members.
    std::vector<int> informative;
    for (int row = 0; row < rows.rowCount(); ++row) {
        const auto entries = logDensities.col(row).array();
        if (entries.isFinite().count() >= 2 && !entries.isInf().any())
            informative.push_back(row);
    }
    if (informative.empty())
        throw InputError("No row can be predicted by two of the ensemble's members, so their weights cannot be "
                         "learned. Combine models whose sources overlap in space and dates.");
    const Table used = rows.select(informative);
    SitePlaces sites(used);
    starts_.resize(sites.count() + 1);
    for (const int place : sites.ofRow)
        ++starts_[place + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());

    const Matrix values = covariates_.of(used);
    deviations_.resizeLike(values);
    densities_.resize(rowCount(), contrasts_.members());
    present_.resizeLike(densities_);
    std::vector<int> next = starts_;
    for (int i = 0; i < rowCount(); ++i) {
        const int row = next[sites.ofRow[i]]++;
        const auto entries = logDensities.col(informative[i]);
        const double highest = entries.maxCoeff<Eigen::PropagateNumbers>();
        for (int member = 0; member < entries.size(); ++member) {
            present_(row, member) = std::isnan(entries[member]) ? 0 : 1;
            // Subnormal numbers are slow, and no weight is small enough for a density below e⁻³⁰⁰ to count.
            densities_(row, member) = entries[member] - highest > -300 ? std::exp(entries[member] - highest) : 0;
        }
        for (int covariate = 0; covariate < values.cols(); ++covariate)
            deviations_(row, covariate) = values(i, covariate);
    }
    meanCovariates_.resize(sites.count(), values.cols());
    for (int place = 0; place < sites.count() && values.cols() > 0; ++place) {
        auto own = deviations_.middleRows(starts_[place], starts_[place + 1] - starts_[place]);
        meanCovariates_.row(place) = own.colwise().mean();
        own.rowwise() -= meanCovariates_.row(place);
    }
    places_ = std::move(sites.places);
    labels_ = std::move(sites.labels);
}

Matrix MemberEvidence::tiltsFrom(const Matrix& effects) const {
    constexpr double largestLogit = 50;
    if (effects.size() == 0)
        return present_;
    Matrix tilts = deviations_ * contrasts_.logits(effects);
    kernels::exponentials(tilts.data(), tilts.size(), 1, largestLogit, tilts.data());
    tilts.array() *= present_.array();
    return tilts;
}

double MemberEvidence::logLikelihood(int place, const Vector& level, const Matrix& tilts) const {
    const int first = starts_[place];
    return kernels::mixtureLogLikelihood(densities_.data() + first, tilts.data() + first, rowCount(),
                                         starts_[place + 1] - first, contrasts_.weights(level).data(),
                                         contrasts_.members());
}

double MemberEvidence::logLikelihood(const Matrix& levels, const Matrix& tilts) const {
    double total = 0;
    for (int place = 0; place < levels.rows(); ++place)
        total += logLikelihood(place, levels.row(place).transpose(), tilts);
    return total;
}

} // namespace aerofuse::ensemble
