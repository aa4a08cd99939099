#include "core/models/ensemble/mixture_forecaster.h"

namespace aerofuse::ensemble {

Forecast MixtureForecaster::forecast(const ForecastRequest& request) const {
    std::vector<Forecast> parts;
    int components = 0;
    for (const auto& member : members_) {
        parts.push_back(member->forecast(request));
        components += parts.back().componentCount();
    }
    const Matrix weights = weights_.weightsAt(request.places);
    Forecast mixed(request, components);
    for (int day = 0; day < sizeOf(request.days); ++day) {
        for (int place = 0; place < sizeOf(request.places); ++place) {
            Component* const first = mixed.components(day, place);
            Component* next = first;
            double total = 0;
            for (int member = 0; member < sizeOf(parts); ++member) {
                for (const Component& part : parts[member].at(day, place)) {
                    *next = part;
                    next->weight *= weights(member, place);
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
