#include "core/prediction/grid_prediction.h"

#include "core/prediction/cell_groups.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

/// More days share more of a model's work for each place, but hold more predictors and results in memory.
constexpr int daysPerBatch = 64;

/// Puts cells in order of the square that they lie in. A compact group needs few of a large network's patches.
std::vector<int> bySquare(const std::vector<int>& cells, int columns) {
    constexpr int side = 16;
    static_assert(side * side == placesPerRequest);
    constexpr std::size_t squaresAcross = stackTileSide / side;
    std::vector<std::vector<int>> squares(squaresAcross * squaresAcross);
    for (const int cell : cells)
        squares[cell / columns / side * squaresAcross + cell % columns / side].push_back(cell);
    std::vector<int> ordered;
    for (const std::vector<int>& own : squares)
        ordered.insert(ordered.end(), own.begin(), own.end());
    return ordered;
}

/// The tile's cells that lie in the mask and on the Earth.
std::vector<CellGroup> cellGroups(const Target& target, const Window& tile, const Task& task) {
    const std::vector<int> masked = bySquare(target.mask.cellsIn(tile), tile.columns);
    std::vector<CellGroup> groups((masked.size() + placesPerRequest - 1) / placesPerRequest);
    task.forEach(sizeOf(groups), [&](int index) {
        const int first = index * placesPerRequest;
        groups[index] =
            groupOf(target.lattice, tile,
                    {masked.begin() + first, masked.begin() + std::min(first + placesPerRequest, sizeOf(masked))});
    });
    groups.erase(
        std::remove_if(groups.begin(), groups.end(), [](const CellGroup& group) { return group.cells.empty(); }),
        groups.end());
    return groups;
}

/// The results for one tile on consecutive bands.
struct GridBatch {
    Window tile;
    int firstBand = 0;
    std::vector<Day> days;
    std::vector<std::vector<float>> values; ///< By output, then by day and cell.

    void start(const GridRequest& request, const Window& window, int band) {
        tile = window;
        firstBand = band;
        days.assign(request.days.begin() + band,
                    request.days.begin() + std::min(band + daysPerBatch, sizeOf(request.days)));
        values.resize(request.outputs.size());
        for (std::vector<float>& figures : values)
            figures.assign(days.size() * tile.size(), static_cast<float>(missing));
    }
};

class GridPrediction {
public:
    GridPrediction(const Forecaster& forecaster, const GridRequest& request, PredictionAudit& audit)
        : forecaster_(forecaster), request_(request), audit_(audit),
          summary_(onlyWhatIsWritten(request.summary, request.outputs)) {}

    void predictTile(const Window& tile, const Task& task) {
        const std::vector<CellGroup> groups = cellGroups(request_.target, tile, task);
        if (groups.empty()) {
            task.advance(1);
            return;
        }
        TilePredictors predictors(request_.predictors, request_.target.lattice, tile, task);
        const int outputs = sizeOf(request_.outputs);
        for (int band = 0; band < sizeOf(request_.days); band += daysPerBatch) {
            current_.start(request_, tile, band);
            predictors.load(current_.days, task);
            // The previous batch is compressed while this one is computed.
            task.forEach(outputs + sizeOf(groups), [&](int job) {
                if (job < outputs) {
                    writeFinished(job);
                } else {
                    predictGroup(groups[job - outputs], predictors);
                    task.advance(1.0 * sizeOf(current_.days) / sizeOf(request_.days) / sizeOf(groups));
                }
            });
            std::swap(current_, finished_);
        }
    }

    void writeFinished(int output) const {
        for (int day = 0; day < sizeOf(finished_.days); ++day) {
            request_.outputs[output].sink->write(finished_.firstBand + day, finished_.tile,
                                                 &finished_.values[output][day * finished_.tile.size()]);
        }
    }

private:
    void predictGroup(const CellGroup& group, const TilePredictors& tilePredictors) {
        const GroupPredictors predictors(tilePredictors, group);
        const Forecast forecast = forecaster_.forecast({group.places, current_.days, predictors});
        PredictionAudit::Tally tally;
        for (int day = 0; day < sizeOf(current_.days); ++day) {
            for (int place = 0; place < sizeOf(group.cells); ++place) {
                const Summary summary = summarize(forecast.at(day, place), summary_);
                tally.count(summary);
                const std::size_t cell = day * current_.tile.size() + group.cells[place];
                for (std::size_t output = 0; output < request_.outputs.size(); ++output)
                    current_.values[output][cell] = static_cast<float>(summary.*request_.outputs[output].figure);
            }
        }
        audit_.add(tally);
    }

    const Forecaster& forecaster_;
    const GridRequest& request_;
    PredictionAudit& audit_;
    SummaryOptions summary_;
    GridBatch current_;
    GridBatch finished_;
};

} // namespace

SummaryOptions onlyWhatIsWritten(const SummaryOptions& summary, const std::vector<GridOutput>& outputs) {
    const auto wants = [&](double Summary::*figure) {
        return std::any_of(outputs.begin(), outputs.end(),
                           [&](const GridOutput& each) { return each.figure == figure; });
    };
    return {wants(&Summary::lower) || wants(&Summary::upper) ? summary.level : missing,
            wants(&Summary::exceedance) ? summary.threshold : missing};
}

void predictGrid(const Forecaster& forecaster, const GridRequest& request, PredictionAudit& audit, const Task& task) {
    const Lattice& lattice = request.target.lattice;
    GridPrediction prediction(forecaster, request, audit);
    for (const Window& tile : lattice.tiles(stackTileSide))
        prediction.predictTile(tile, task.part(static_cast<double>(tile.size()) / lattice.columns / lattice.rows));
    task.forEach(sizeOf(request.outputs), [&](int output) { prediction.writeFinished(output); });
}

} // namespace aerofuse
