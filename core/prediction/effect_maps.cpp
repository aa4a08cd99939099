#include "core/prediction/effect_maps.h"

namespace aerofuse {
namespace {

/// Turns the probabilities of being positive into signs, and counts them. A tile's bands arrive in order.
class SignificanceSink final : public StackSink {
public:
    SignificanceSink(const EffectSinks& sinks, int days, double level)
        : sinks_(sinks), tail_((1 - level) / 2), counts_(days) {}

    void write(int band, const Window& tile, const float* values) override {
        if (band == 0) {
            mappedDays_.assign(tile.size(), 0);
            significantDays_.assign(tile.size(), 0);
        }
        std::vector<float> signs(values, values + tile.size());
        for (std::size_t cell = 0; cell < signs.size(); ++cell) {
            if (std::isnan(values[cell]))
                continue;
            signs[cell] = values[cell] > 1 - tail_ ? 1.0F : values[cell] < tail_ ? -1.0F : 0.0F;
            ++counts_[band].mapped;
            counts_[band].positive += signs[cell] > 0 ? 1 : 0;
            counts_[band].negative += signs[cell] < 0 ? 1 : 0;
            ++mappedDays_[cell];
            significantDays_[cell] += std::abs(signs[cell]);
        }
        sinks_.significance->write(band, tile, signs.data());
        if (band + 1 < sizeOf(counts_) || sinks_.significantShare == nullptr)
            return;
        for (std::size_t cell = 0; cell < signs.size(); ++cell)
            significantDays_[cell] /= mappedDays_[cell]; // NaN for a cell that is never mapped.
        sinks_.significantShare->write(0, tile, significantDays_.data());
    }

    const std::vector<SignificanceCount>& counts() const { return counts_; }

private:
    EffectSinks sinks_;
    double tail_;
    std::vector<SignificanceCount> counts_;
    std::vector<float> mappedDays_;
    std::vector<float> significantDays_;
};

} // namespace

std::vector<SignificanceCount> mapEffect(const Effect& effect, GridRequest request, double level,
                                         const EffectSinks& sinks, const Task& task) {
    SignificanceSink significance(sinks, sizeOf(request.days), level);
    request.summary = {missing, 0};
    request.outputs = {{&Summary::mean, sinks.mean}};
    if (sinks.sd != nullptr)
        request.outputs.push_back({&Summary::sd, sinks.sd});
    if (sinks.significance != nullptr)
        request.outputs.push_back({&Summary::exceedance, &significance});
    PredictionAudit unreported;
    predictGrid(*effect.field, request, unreported, task);
    return significance.counts();
}

} // namespace aerofuse
