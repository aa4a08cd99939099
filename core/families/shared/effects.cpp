#include "core/families/shared/effects.h"

namespace aerofuse {
namespace {

class FunctionForecaster final : public Forecaster {
public:
    explicit FunctionForecaster(std::function<Forecast(const ForecastRequest&)> function)
        : function_(std::move(function)) {}
    Forecast forecast(const ForecastRequest& request) const override { return function_(request); }

private:
    std::function<Forecast(const ForecastRequest&)> function_;
};

} // namespace

std::vector<Effect> effectsWithMembers(const Model& model, const Task& task) {
    const std::vector<ModelPtr> members = model.members();
    const std::vector<std::string> labels = labelsOf(members);
    const Task share = task.part(1.0 / (sizeOf(members) + 1));
    std::vector<Effect> all = model.effects(share);
    for (int member = 0; member < sizeOf(members); ++member) {
        for (Effect& effect : effectsWithMembers(*members[member], share)) {
            effect.name = labels[member] + "_" + effect.name;
            all.push_back(std::move(effect));
        }
    }
    return all;
}

std::shared_ptr<const Forecaster> forecasterFrom(std::function<Forecast(const ForecastRequest&)> forecast) {
    return std::make_shared<FunctionForecaster>(std::move(forecast));
}

} // namespace aerofuse
