#include "core/models/ensemble/member_evidence.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/models/design.h"
#include "core/prediction/row_prediction.h"
#include "core/stats/log_product.h"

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

MemberEvidence::MemberEvidence(const Table& rows, const Matrix& logDensities)
    : contrasts_(static_cast<int>(logDensities.rows())) {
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
    rowCount_ = sizeOf(informative);
    SitePlaces sites(rows.select(informative));
    densities_.resize(sites.count());
    for (int i = 0; i < rowCount_; ++i) {
        const auto entries = logDensities.col(informative[i]);
        const double highest = entries.maxCoeff<Eigen::PropagateNumbers>();
        for (const double entry : entries)
            densities_[sites.ofRow[i]].push_back(std::isnan(entry) ? -1 : std::exp(entry - highest));
    }
    places_ = std::move(sites.places);
    labels_ = std::move(sites.labels);
}

double MemberEvidence::logLikelihood(int place, const Vector& contrasts) const {
    const Vector weights = contrasts_.weights(contrasts);
    const std::vector<double>& densities = densities_[place];
    LogProduct likelihood;
    for (auto density = densities.begin(); density != densities.end();) {
        double mixed = 0;
        double present = 0;
        for (const double weight : weights) {
            if (*density >= 0) {
                mixed += weight * *density;
                present += weight;
            }
            ++density;
        }
        likelihood.multiply(mixed / present);
    }
    return likelihood.value();
}

} // namespace aerofuse::ensemble
