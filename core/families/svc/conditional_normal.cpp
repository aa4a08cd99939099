#include "core/families/svc/conditional_normal.h"

namespace aerofuse::svc {

ConditionalNormal::ConditionalNormal(const Matrix& joint, Eigen::Index givenCount)
    : given(joint.topLeftCorner(givenCount, givenCount)) {
    if (!given.ok())
        return;
    const Eigen::Index rest = joint.rows() - givenCount;
    regression = given.forwardRows(joint.bottomLeftCorner(rest, givenCount));
    covariance = joint.bottomRightCorner(rest, rest);
    if (regression.size() > 0)
        covariance.selfadjointView<Eigen::Lower>().rankUpdate(regression, -1);
    covariance.triangularView<Eigen::StrictlyUpper>() = covariance.transpose();
}

} // namespace aerofuse::svc
