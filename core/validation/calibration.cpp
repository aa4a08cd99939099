#include "core/validation/calibration.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {

double coveringLevel(const Mixture& prediction, double observed) {
    // The two differ where a value has a probability of its own, as zero has under the square root.
    const double atMost = prediction.cdf(observed);
    const double below = prediction.cdf(std::nextafter(observed, -infinity));
    return std::isnan(atMost) ? missing : std::max({2 * below - 1, 1 - 2 * atMost, 0.0});
}

double coverageAt(const std::vector<HeldOutPrediction>& predictions, double level) {
    int intervals = 0;
    int covering = 0;
    for (const HeldOutPrediction& each : predictions) {
        if (std::isnan(each.summary.lower))
            continue;
        ++intervals;
        covering += each.coveringLevel <= level ? 1 : 0;
    }
    return intervals > 0 ? static_cast<double>(covering) / intervals : missing;
}

} // namespace aerofuse
