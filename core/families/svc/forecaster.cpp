#include "core/families/svc/forecaster.h"

#include "core/families/svc/place_inputs.h"

#include <algorithm>
#include <atomic>

namespace aerofuse::svc {
namespace {

/// One draw's terms in the means and variances of innovations or values, at places (rows) on days (columns).
struct MomentTerms {
    MomentTerms(Eigen::Index places, Eigen::Index days)
        : mean(Matrix::Zero(places, days)), departure(mean), variance(mean), kriging(mean), noise(mean) {}

    /// Moves one column on by a day of the autoregression.
    template <class Rows>
    void advance(Eigen::Index column, const Rows& rows, double rho, const MomentTerms& innovations, Eigen::Index from) {
        const auto step = [&](Matrix MomentTerms::*part, double carried) {
            (this->*part)(rows, column) = carried * (this->*part)(rows, column) + (innovations.*part)(rows, from);
        };
        step(&MomentTerms::mean, rho);
        step(&MomentTerms::departure, rho);
        for (const auto part : {&MomentTerms::variance, &MomentTerms::kriging, &MomentTerms::noise})
            step(part, square(rho));
    }

    Matrix mean;
    Matrix departure;
    Matrix variance; ///< From unknown source values, or of a latent reading.
    Matrix kriging;
    Matrix noise;
};

/// The inputs of one request, on its days and on those that they remember. Days count from the calendar's first.
struct History {
    std::vector<int> days; ///< Ascending.
    std::vector<PlaceInputs::Source> sources;
    std::vector<Matrix> covariates;
    Matrix distances;
    std::vector<std::pair<int, int>> monitored; ///< Places that have a monitor, with its site.

    int columnOf(int day) const {
        return static_cast<int>(std::lower_bound(days.begin(), days.end(), day) - days.begin());
    }
};

/// Given a draw, the value at a new place is a sum of independent normal innovations, each fading by ρ a day. So
/// yesterday's unknown value is integrated out exactly, rather than simulated.
class SvcForecaster final : public Forecaster {
public:
    SvcForecaster(std::shared_ptr<const PreparedModel> model, const ForecastOptions& options, Task task)
        : model_(std::move(model)), fitted_(model_->days), panel_(fitted_.panel), options_(options),
          task_(std::move(task)) {
        constexpr double negligible = 1e-4;
        constexpr double longestMemory = 1000;
        for (const FittedDraw& draw : fitted_.draws) {
            const double days = std::log(negligible) / std::log(std::abs(draw.parameters.rho));
            memory_ = std::max(memory_, static_cast<int>(std::min(days, longestMemory)));
        }
    }

    Forecast forecast(const ForecastRequest& request) const override {
        const int places = sizeOf(request.places);
        PlaceInputs inputs(request, model_->terms, *model_->grids, fitted_.structure);
        const History history = historyOf(request, inputs);
        const auto unfilled = [](const PlaceInputs::Source& source) { return source.unfilled; };
        if (std::any_of(history.sources.begin(), history.sources.end(), unfilled) && !warned_.exchange(true))
            task_.warning("The source reaches beyond the area or dates of the stack that the model was fitted with. "
                          "Its gaps there are not filled from the cells around them, but count as ordinary days. Fit "
                          "the model with that stack and its monitors.");
        PosteriorMoments average(fitted_, Eigen::Index{places} * sizeOf(request.days));
        Vector noise = Vector::Zero(Eigen::Index{places} * sizeOf(request.days));
        for (const FittedDraw& draw : fitted_.draws) {
            const MomentTerms values = valuesOf(draw, history, request.days);
            average.add(values.mean.reshaped(), (values.departure.cwiseAbs2() + values.variance).reshaped());
            if (!draw.factors.empty())
                average.addKriging(values.kriging.reshaped());
            noise += values.noise.reshaped() / sizeOf(fitted_.draws);
        }

        const Vector mean = average.mean();
        const Vector variance = average.variance();
        // The paper's priors say nothing of a day without monitors, and its exponential would overflow.
        const Structure& structure = fitted_.structure;
        const bool mayOverflow =
            structure.hasPaperPriors() && structure.scales.response.transform.kind == Transform::log;
        const double widest = mayOverflow ? square(5 * structure.readingSd) : infinity;
        Forecast result(request, 1);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            const Matrix& covariates = inputs.covariatesOn(request.days[day]);
            for (int place = 0, i = day * places; place < places; ++place, ++i) {
                if ((covariates.cols() == 0 || !covariates.row(place).hasNaN()) && variance[i] < widest)
                    *result.components(day, place) = structure.scales.report(mean[i], variance[i], noise[i], options_);
            }
        }
        return result;
    }

private:
    /// The first day of the calendar remembers none before it.
    int earliestFor(int day) const { return day >= 0 ? std::max(day - memory_, 0) : day - memory_; }

    History historyOf(const ForecastRequest& request, PlaceInputs& inputs) const {
        History history;
        for (const Day day : request.days) {
            const int earliest = earliestFor(day - panel_.firstDay);
            for (int t = history.days.empty() ? earliest : std::max(earliest, history.days.back() + 1);
                 t <= day - panel_.firstDay; ++t) {
                history.days.push_back(t);
                history.sources.push_back(inputs.sourceOn(panel_.firstDay + t));
                history.covariates.push_back(inputs.filledCovariatesOn(panel_.firstDay + t, memory_));
            }
        }
        history.distances = chordsKm(panel_.places, request.places);
        for (int place = 0; place < sizeOf(request.places); ++place) {
            const auto gapsAt = [&](int site) { return panel_.readings.row(site).array().isNaN().count(); };
            int fullest = -1;
            for (int site = 0; site < panel_.siteCount(); ++site) {
                if (history.distances(site, place) <= samePlaceKm && (fullest < 0 || gapsAt(site) < gapsAt(fullest)))
                    fullest = site;
            }
            if (fullest >= 0)
                history.monitored.emplace_back(place, fullest);
        }
        return history;
    }

    MomentTerms innovationsOf(const FittedDraw& draw, const History& history) const {
        const Structure& structure = fitted_.structure;
        const Eigen::Index places = history.distances.cols();
        const CoefficientWeights slope = slopeWeights(draw.parameters, places);
        MomentTerms innovations(places, sizeOf(history.days));
        innovations.noise.setConstant(draw.parameters.noiseVariance);
        for (int column = 0; column < sizeOf(history.days); ++column) {
            const int day = history.days[column];
            PlaceInputs::Source source = history.sources[column];
            for (const auto& [place, site] : history.monitored) {
                if (source.variance[place] > 0 && day >= 0 && day < panel_.dayCount()) {
                    source.mean[place] = draw.source(site, day);
                    source.variance[place] = 0;
                }
            }
            const KrigedDay kriged(fitted_, draw, day, history.distances);
            const CoefficientWeights level = levelWeights(structure, draw.parameters, source.mean);
            innovations.mean.col(column) =
                kriged.mean(level) +
                sumOfEffects(history.covariates[column], draw.smoothed.fixed.tail(structure.covariateCount()));
            innovations.departure.col(column) = kriged.departure(level);
            if (!draw.factors.empty())
                innovations.kriging.col(column) = kriged.variance(level);
            if (source.variance.isZero(0))
                continue;
            innovations.variance.col(column) =
                source.variance.cwiseProduct(kriged.mean(slope).cwiseAbs2() + kriged.departure(slope).cwiseAbs2());
            if (!draw.factors.empty())
                innovations.kriging.col(column) += source.variance.cwiseProduct(kriged.variance(slope));
        }
        return innovations;
    }

    MomentTerms valuesOf(const FittedDraw& draw, const History& history, const std::vector<Day>& days) const {
        const MomentTerms innovations = innovationsOf(draw, history);
        const SmoothedReadings& known = draw.smoothed;
        const double rho = draw.parameters.rho;
        MomentTerms values(history.distances.cols(), sizeOf(days));
        for (int i = 0; i < sizeOf(days); ++i) {
            const int day = days[i] - panel_.firstDay;
            const int first = history.columnOf(earliestFor(day));
            const int last = history.columnOf(day);
            for (int column = first; column <= last; ++column)
                values.advance(i, Eigen::all, rho, innovations, column);

            // At a monitor, the site's own series takes the place of the sum.
            const int anchor = std::min(day, panel_.dayCount()) - 1;
            for (const auto& [place, site] : history.monitored) {
                const bool latent = day >= 0 && day < panel_.dayCount() && std::isnan(panel_.readings(site, day));
                if (!latent && (anchor < 0 || anchor < earliestFor(day)))
                    continue;
                values.kriging(place, i) = values.departure(place, i) = 0;
                if (latent) {
                    values.mean(place, i) = known.mean(site, day);
                    if (const Matrix& own = history.covariates[last]; own.cols() > 0)
                        values.mean(place, i) +=
                            (own.row(place) - panel_.covariates[day].row(site)).dot(known.fixed.tail(own.cols()));
                    values.noise(place, i) = std::min(draw.parameters.noiseVariance, known.variance(site, day));
                    values.variance(place, i) = known.variance(site, day) - values.noise(place, i);
                    continue;
                }
                values.mean(place, i) = known.mean(site, anchor);
                values.departure(place, i) = known.draw(site, anchor) - known.mean(site, anchor);
                values.variance(place, i) = values.noise(place, i) = 0;
                for (int column = history.columnOf(anchor + 1); column <= last; ++column)
                    values.advance(i, place, rho, innovations, column);
            }
        }
        return values;
    }

    std::shared_ptr<const PreparedModel> model_;
    const FittedDays& fitted_;
    const Panel& panel_;
    ForecastOptions options_;
    Task task_;
    mutable std::atomic<bool> warned_{false};
    int memory_ = 0; ///< The number of earlier days that count.
};

} // namespace

std::unique_ptr<Forecaster> makeForecaster(std::shared_ptr<const PreparedModel> model, const ForecastOptions& options,
                                           const Task& task) {
    return std::make_unique<SvcForecaster>(std::move(model), options, task);
}

} // namespace aerofuse::svc
