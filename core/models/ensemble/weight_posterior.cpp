#include "core/models/ensemble/weight_posterior.h"

#include "core/base/text.h"
#include "core/stats/descriptive.h"

namespace aerofuse::ensemble {

Posterior emptyWeightPosterior(const MemberEvidence& evidence, const std::vector<std::string>& members,
                               const SamplingOptions& sampling) {
    std::vector<std::string> labels;
    for (const std::string& site : evidence.labels()) {
        for (const std::string& member : members)
            labels.push_back(text(member, ',', site));
    }
    Posterior posterior{sampling.chains, sampling.draws, {}};
    posterior.addScalar("tau2");
    posterior.addScalar("rho");
    posterior.addVector("weight", "member_site", labels);
    return posterior;
}

std::vector<double> weightDraw(const Vector& x, const Matrix& contrasts, const Contrasts& basis) {
    std::vector<double> values{std::exp(x[0]), std::exp(x[1])};
    for (const auto place : contrasts.rowwise()) {
        const Vector weights = basis.weights(place.transpose());
        values.insert(values.end(), weights.begin(), weights.end());
    }
    return values;
}

std::vector<Matrix> contrastDraws(const Posterior& posterior, const Contrasts& basis) {
    const Variable& weights = posterior.variable("weight");
    const int places = weights.width() / basis.members();
    std::vector<Matrix> draws(weights.values.size() / weights.width(), Matrix(places, basis.count()));
    const double* next = weights.values.data();
    for (Matrix& draw : draws) {
        for (int place = 0; place < places; ++place, next += basis.members())
            draw.row(place) = basis.ofWeights(Eigen::Map<const Vector>(next, basis.members())).transpose();
    }
    return draws;
}

Matrix medianContrasts(std::vector<Matrix> draws, const Contrasts& basis) {
    for (Matrix& draw : draws)
        draw = basis.logits(draw);
    Matrix medians = draws.front();
    std::vector<double> values(draws.size());
    for (Eigen::Index entry = 0; entry < medians.size(); ++entry) {
        for (int draw = 0; draw < sizeOf(draws); ++draw)
            values[draw] = draws[draw](entry);
        medians(entry) = quantileOf(values, 0.5);
    }
    return basis.ofLogits(medians);
}

} // namespace aerofuse::ensemble
