#pragma once

#include "core/families/spacetime/covariance.h"
#include "core/families/spacetime/observations.h"

namespace aerofuse::spacetime {

/// A scalar of the posterior, or one element of a vector.
struct ParameterName {
    std::string variable;
    std::string dimension{};
    std::string label{};
};

struct Hyperparameter {
    enum class Link { log, logit };

    ParameterName name;
    Link link;
    double priorMedian;
    double priorSd;  ///< Of the normal prior on the link's scale.
    double unit = 1; ///< Takes its standardized value to the user's units.

    double linked(double value) const;
    double valueAt(double linked) const;
};

/// Which terms a model has, and how a vector of unconstrained hyperparameters fills them.
struct Structure {
    Design design;
    bool persistent = true; ///< False for kriging, whose days are independent and which has no site effects.
    double extentKm = 1;    ///< The size of the network, which sets the ranges' priors.
    bool robust = true;

    std::vector<Hyperparameter> hyperparameters() const;
    Covariance at(const Vector& linked) const;
};

} // namespace aerofuse::spacetime
