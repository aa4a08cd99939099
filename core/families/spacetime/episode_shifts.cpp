#include "core/families/spacetime/episode_shifts.h"

#include "core/families/spacetime/robust_noise.h"

namespace aerofuse::spacetime {
namespace {

Vector shiftOfDay(const StateSpace& space, const Matrix& prior, const Vector& errors, int first, int count) {
    Matrix loadings = Matrix::Zero(space.changing, count);
    Vector excess(count);
    for (int i = 0; i < count; ++i) {
        space.forEachLoading(first + i, [&](int element, double weight) {
            if (element < space.changing)
                loadings(element, i) = weight;
        });
        excess[i] = space.inEpisode(first + i) ? errors[first + i] : 0;
    }
    const Matrix shared = product(prior, loadings);
    Matrix variance = product(loadings.transpose(), shared);
    for (int i = 0; i < count; ++i)
        variance(i, i) += space.noise[first + i] - (space.inEpisode(first + i) ? Episodes::addedVariance : 0);
    if (space.covariance.robust) {
        const Matrix precision = Cholesky(variance).require("an episode").inverse();
        const Vector weights = product(precision, excess);
        // A reference monitor's reading has passed screening, and keeps its whole pull on its own day.
        for (int i = 0; i < count; ++i) {
            if (!space.isReference(first + i))
                variance(i, i) += extraNoiseOfReading(weights[i] / precision(i, i), 1 / precision(i, i), 0, false);
        }
    }
    return product(shared, Cholesky(std::move(variance)).require("an episode").solve(excess));
}

} // namespace

std::map<Day, Vector> episodeShifts(const StateSpace& space, const Vector& errors, const Matrix& fixedRoot) {
    Matrix prior = space.prior.topLeftCorner(space.changing, space.changing);
    for (int d = 1; d < sizeOf(space.covariance.dayEffects); ++d)
        prior(space.stations + d, space.stations + d) +=
            fixedRoot.row(space.covariance.dayEffects[d].column).squaredNorm();
    const std::vector<int>& rows = space.around.rows;
    std::map<Day, Vector> shifts;
    for (int first = 0, end = 0; first < sizeOf(errors); first = end) {
        const Day day = space.observations.day[rows[first]];
        bool any = false;
        for (; end < sizeOf(rows) && space.observations.day[rows[end]] == day; ++end)
            any = any || space.inEpisode(end);
        if (any)
            shifts[day] = shiftOfDay(space, prior, errors, first, end - first);
    }
    return shifts;
}

} // namespace aerofuse::spacetime
