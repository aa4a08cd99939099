#include "core/models/ensemble/mixture_forecaster.h"

namespace aerofuse::ensemble {

MemberWeights constantWeights(const std::vector<double>& weights) {
    return [weights](const ForecastRequest& request) -> Matrix {
        return Eigen::Map<const Vector>(weights.data(), sizeOf(weights)).replicate(1, sizeOf(request.places));
    };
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
