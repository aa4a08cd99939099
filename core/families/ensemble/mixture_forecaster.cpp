#include "core/families/ensemble/mixture_forecaster.h"

#include "core/families/shared/effects.h"

namespace aerofuse::ensemble {

MemberWeights constantWeights(const std::vector<double>& weights) {
    return [weights](const ForecastRequest& request) -> Matrix {
        return Eigen::Map<const Vector>(weights.data(), sizeOf(weights)).replicate(1, sizeOf(request.places));
    };
}

std::vector<Effect> weightEffects(const std::vector<std::string>& labels, const MemberWeights& weights) {
    std::vector<Effect> effects;
    for (int member = 0; member < sizeOf(labels); ++member) {
        const auto share = [weights, member](const ForecastRequest& request) {
            const Matrix all = weights(request);
            Forecast result(request, 1);
            for (int day = 0; day < sizeOf(request.days); ++day) {
                for (int place = 0; place < sizeOf(request.places); ++place) {
                    const auto own = all.col((day * sizeOf(request.places) + place) % all.cols());
                    *result.components(day, place) = {1, own[member] / own.sum()};
                }
            }
            return result;
        };
        effects.push_back({"weight_" + labels[member], Effect::Kind::weight, forecasterFrom(share)});
    }
    return effects;
}

Forecast MixtureForecaster::forecast(const ForecastRequest& request) const {
    std::vector<Forecast> parts;
    int components = 0;
    for (const auto& member : members_) {
        parts.push_back(member->forecast(request));
        components += parts.back().componentCount();
    }
    const Matrix weights = weights_(request);
    const int places = sizeOf(request.places);
    const int columnsPerDay = weights.cols() > places ? places : 0;
    Forecast mixed(request, components);
    for (int day = 0; day < sizeOf(request.days); ++day) {
        for (int place = 0; place < places; ++place) {
            Component* const first = mixed.components(day, place);
            Component* next = first;
            double total = 0;
            for (int member = 0; member < sizeOf(parts); ++member) {
                for (const Component& part : parts[member].at(day, place)) {
                    *next = part;
                    next->weight *= weights(member, day * columnsPerDay + place);
                    total += next++->weight;
                }
            }
            for (Component* part = first; part != next && total > 0; ++part)
                part->weight /= total;
        }
    }
    return mixed;
}

} // namespace aerofuse::ensemble
