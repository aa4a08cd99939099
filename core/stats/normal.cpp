#include "core/stats/normal.h"

#include <boost/math/special_functions/erf.hpp>

namespace aerofuse {

double normalQuantile(double probability) {
    using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return -std::sqrt(2.0) * boost::math::erfc_inv(2 * probability, InDoubles());
}

} // namespace aerofuse
