#include "core/mcmc/slice.h"

#include <cmath>

namespace aerofuse {

void sliceUpdate(double& x, double& logDensityAtX, const std::function<double(double)>& logDensity, double width,
                 Random& random) {
    constexpr int mostSteps = 12;
    constexpr int mostShrinks = 100;
    const double level = logDensityAtX + std::log(random.uniform());
    double left = x - width * random.uniform();
    double right = left + width;
    const int leftSteps = random.index(mostSteps);
    for (int step = 0; step < leftSteps && logDensity(left) > level; ++step)
        left -= width;
    for (int step = leftSteps + 1; step < mostSteps && logDensity(right) > level; ++step)
        right += width;
    for (int shrink = 0; shrink < mostShrinks; ++shrink) {
        const double candidate = random.uniform(left, right);
        const double density = logDensity(candidate);
        if (density > level) {
            x = candidate;
            logDensityAtX = density;
            return;
        }
        (candidate < x ? left : right) = candidate;
    }
}

} // namespace aerofuse
