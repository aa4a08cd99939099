#include "core/families/spacetime/adjoint.h"

namespace aerofuse::spacetime {
namespace {

/// A day's update is U = JH' + [0; Y], LL' = HPH' + R, G = UL'⁻¹ and J ← J − GG', where J holds the covariance P above
/// the negated means. The likelihood gains −½ of the squared combinations of G's lower rows, less log L's diagonal,
/// for the rows of the core. Each derivative below has the name of what it is taken by.
class ReversePass {
public:
    ReversePass(const StateSpace& space, const Matrix& combinations)
        : space_(space), series_(combinations.rows()), squares_(product(combinations, combinations.transpose())),
          byJoined_(Matrix::Zero(space.size + series_, space.size)), result_{Matrix::Zero(space.size, space.size),
                                                                             Vector::Zero(space.changing),
                                                                             Vector(space.noise.size()),
                                                                             Vector(space.noise.size())} {}

    /// `informsLater` is false where no later day depends on this one, so that `byJoined_` is zero.
    void undoUpdate(const Filter::Update& update, bool informsLater) {
        const Matrix& gains = update.whitened;
        const auto ofState = gains.topRows(space_.size);
        const auto ofSeries = gains.bottomRows(series_);
        Matrix byGains = Matrix::Zero(gains.rows(), update.count);
        auto byInnovations = byGains.bottomRows(series_);
        addProduct(byInnovations, -1, squares_, ofSeries);
        Matrix byFactor = Matrix::Zero(update.count, update.count);
        for (int i = 0; i < update.count; ++i) {
            if (space_.around.position[update.first + i] < space_.around.coreCount)
                byFactor(i, i) = 1;
            else
                byInnovations.col(i).setZero();
        }
        if (informsLater) {
            addProduct(byGains, -1, byJoined_, ofState);
            byGains.topRows(space_.size) *= 2;
            addProduct(byGains.topRows(space_.size), -1, byJoined_.bottomRows(series_).transpose(), ofSeries);
            addProduct(byFactor, 1, byGains.transpose(), gains);
            byGains = update.factor->backwardRows(std::move(byGains));
        } else {
            addProduct(byFactor, 1, byInnovations.transpose(), ofSeries);
            byInnovations = update.factor->backwardRows(byInnovations);
        }
        // Only the lower triangle of L is free (Murray, 2016, "Differentiation of the Cholesky decomposition").
        for (int j = 0; j < update.count; ++j) {
            for (int i = j; i < update.count; ++i)
                byFactor(j, i) = byFactor(i, j) = -0.5 * byFactor(i, j);
        }
        const Matrix byVariance = update.factor->backwardRows(update.factor->backward(std::move(byFactor)));
        Matrix& byShared = byGains;
        for (int i = 0; i < update.count; ++i) {
            result_.noise[update.first + i] = byVariance(i, i);
            result_.weights[update.first + i] = -byShared(byShared.rows() - 1, i);
        }
        space_.addToElementRows(byShared, byVariance, update.first);
        space_.addToElements(byJoined_, byShared, update.first);
        if (!space_.forgets())
            symmetrize(byJoined_.topRows(space_.size));
    }

    void undoWait(const FilterStep& step) {
        const int changing = space_.changing;
        const Vector kept = space_.keptAfter(step.update.waited);
        for (int j = 0; j < changing; ++j) {
            const auto own = byJoined_.col(j);
            if (step.predicted.size() > 0) {
                const auto predicted = step.predicted.col(j);
                const double ofCovariance = own.head(space_.size).dot(predicted.head(space_.size)) -
                                            own.head(changing).dot(space_.prior.col(j).head(changing));
                result_.logPersistence[j] +=
                    step.update.waited * (2 * ofCovariance + own.tail(series_).dot(predicted.tail(series_)));
            }
            result_.prior.col(j).head(changing).array() += own.head(changing).array() * (1 - kept[j] * kept.array());
        }
        space_.fade(byJoined_, kept, true);
    }

    Adjoint finish() {
        result_.prior += byJoined_.topRows(space_.size);
        return std::move(result_);
    }

private:
    const StateSpace& space_;
    Eigen::Index series_;
    Matrix squares_;
    Matrix byJoined_;
    Adjoint result_;
};

} // namespace

Adjoint differentiateFilter(const StateSpace& space, const FilterRecord& record, const Matrix& combinations,
                            const Task& task) {
    ReversePass pass(space, combinations);
    for (auto step = record.rbegin(); step != record.rend(); ++step) {
        pass.undoUpdate(step->update, step != record.rbegin() && !space.forgets());
        if (step->update.waited > 0)
            pass.undoWait(*step);
        if (space.size > 300)
            task.checkCancelled();
    }
    return pass.finish();
}

Matrix whitenAgain(const StateSpace& space, const FilterRecord& record, Matrix series) {
    Matrix negatedMeans = Matrix::Zero(series.rows(), space.size);
    for (const auto& [update, predicted] : record) {
        auto own = series.middleCols(update.first, update.count);
        if (!space.forgets()) {
            space.fade(negatedMeans, space.keptAfter(update.waited), false);
            space.addReadings(own, negatedMeans, update.first);
        }
        own = update.factor->forwardRows(own);
        if (!space.forgets())
            addProduct(negatedMeans, -1, own, update.whitened.topRows(space.size).transpose());
    }
    return series;
}

} // namespace aerofuse::spacetime
