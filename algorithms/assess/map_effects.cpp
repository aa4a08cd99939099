#include "algorithms/common/model_parameters.h"
#include "algorithms/common/prediction_parameters.h"
#include "algorithms/common/stack_folder.h"
#include "algorithms/common/stack_parameters.h"
#include "algorithms/common/target_parameters.h"
#include "algorithms/io/raster/disk_room.h"
#include "algorithms/io/table/input_fields.h"
#include "algorithms/io/table/table_writers.h"
#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/models/effects.h"
#include "core/prediction/effect_maps.h"
#include "core/prediction/grid_inputs.h"

#include <qgsprocessingoutputs.h>

#include <algorithm>

namespace aerofuse {

class MapEffects final : public AlgorithmOf<MapEffects> {
    Listing listing() const override {
        return {"mapeffects", "Map a model's effects", Group::assess,
                "intercept,slope,coefficient,significance,weights,ensemble,map,raster",
                "Maps what a model has learned about each place: its intercept and slopes, where those differ from "
                "zero, and an ensemble's weights. Coefficients are on the scale that the model was fitted on.\n"
                "Each coefficient gets a stack of its mean, its SD (_sd) and its significance (_significance: 1 or −1 "
                "where the interval at LEVEL lies above or below zero, otherwise 0). One that varies by day also gets "
                "each cell's share of significant days (_significant_share), and significant_by_day.csv has each "
                "day's share of significant cells. An ensemble's members follow with their names in front.\n"
                "Example: MODEL=svc.nc GRIDS=aod.tif OUTPUT=effects"};
    }

    void declareParameters() override {
        declareModel(*this);
        declareStacks(
            *this, "GRIDS", "Predictor stacks",
            "The model's sources, which set the default cells and days, and an ensemble's WEIGHT_FIELDS, "
            "which are otherwise taken at their means. Without any, give REFERENCE, or CRS, EXTENT and CELL_SIZE.",
            optional);
        declareLevel(*this, 0.9);
        declareTarget(*this);
        declareDates(*this);
        declareThreads(*this);
        declare(new QgsProcessingParameterFolderDestination("OUTPUT", "Effects"),
                "Receives the stacks and the table, which replace any files of the same names.");
        addOutput(new QgsProcessingOutputMultipleLayers("OUTPUT_LAYERS", "Effects as layers"));
    }

    void execute(Run& run) const override {
        const ModelPtr model = readModel(run);
        const double level = readLevel(run);
        const std::vector<StackPtr> grids = readStacks(run, "GRIDS");
        std::vector<StackPtr> sources;
        std::copy_if(grids.begin(), grids.end(), std::back_inserter(sources),
                     [&](const StackPtr& grid) { return containsName(model->terms().sources, grid->name()); });
        const std::vector<Day> days = daysToMap(readDates(run), sources, model->training()->dayRange());
        const GridRequest request{readTarget(run, sources.empty() ? grids : sources), days, grids, {}, {}};
        StackFolder folder(run, "OUTPUT");
        const QString tablePath = folder.stage("significant_by_day.csv");

        const std::vector<Effect> effects = effectsWithMembers(*model, run.task().part(0.1));
        if (effects.empty())
            throw InputError(text("The model '", model->terms().name, "' has no intercepts, slopes or weights to map. ",
                                  "Use 'predictgrid' for its predictions."));
        const bool dailyWeights = std::any_of(grids.begin(), grids.end(), [&](const StackPtr& grid) {
            return containsName(model->terms().covariates, grid->name()) && !grid->days().empty();
        });
        double bands = 0; // Of means and SDs. Significance compresses to next to nothing.
        for (const Effect& effect : effects)
            bands +=
                (variesByDay(effect, dailyWeights) ? sizeOf(days) : 1) * (effect.kind == Effect::Kind::weight ? 1 : 2);
        requireStackRoom({tablePath}, request.target, bands, "START and END or with EXTENT", run.task());
        std::vector<OutputRow> shares;
        for (const Effect& effect : effects) {
            const std::vector<SignificanceCount> counts =
                write(effect, request, level, dailyWeights, folder, run.task().part(0.9 / sizeOf(effects)));
            if (effect.kind == Effect::Kind::dailyCoefficient)
                addShares(effect.name, days, counts, shares);
        }
        const auto fields = withRealFields({{"effect", FieldType::text}, {"date", FieldType::date}},
                                           {"cells", "significant", "positive", "negative"});
        writeTextTable({fields, false, sizeOf(shares), [&](int row) { return shares[row]; }}, tablePath, ',');
        run.task().info(text("Mapped ", counted(effects.size(), "effect"), " on ", counted(days.size(), "day"),
                             ", with significance at ", 100 * level, "%."));
    }

    static bool variesByDay(const Effect& effect, bool dailyWeights) {
        return effect.kind == Effect::Kind::dailyCoefficient || (effect.kind == Effect::Kind::weight && dailyWeights);
    }

    static std::vector<SignificanceCount> write(const Effect& effect, GridRequest request, double level,
                                                bool dailyWeights, StackFolder& folder, const Task& task) {
        std::vector<std::string> bands{""};
        if (variesByDay(effect, dailyWeights)) {
            bands.resize(request.days.size());
            std::transform(request.days.begin(), request.days.end(), bands.begin(), isoDate);
        } else {
            request.days.resize(1);
        }
        const Lattice& lattice = request.target.lattice;
        EffectSinks sinks{&folder.add({lattice, bands, effect.name})};
        if (effect.kind != Effect::Kind::weight) {
            sinks.sd = &folder.add({lattice, bands, effect.name + "_sd"});
            sinks.significance = &folder.add({lattice, bands, effect.name + "_significance"});
        }
        if (effect.kind == Effect::Kind::dailyCoefficient)
            sinks.significantShare = &folder.add({lattice, {""}, effect.name + "_significant_share"});
        std::vector<SignificanceCount> counts = mapEffect(effect, request, level, sinks, task);
        folder.close();
        return counts;
    }

    static void addShares(const std::string& name, const std::vector<Day>& days,
                          const std::vector<SignificanceCount>& counts, std::vector<OutputRow>& rows) {
        for (int day = 0; day < sizeOf(days); ++day) {
            const auto cells = static_cast<double>(counts[day].mapped);
            const double positive = static_cast<double>(counts[day].positive) / cells;
            const double negative = static_cast<double>(counts[day].negative) / cells;
            rows.push_back(
                {{QString::fromStdString(name), dateEntry(days[day]), cells, positive + negative, positive, negative},
                 {}});
        }
    }
};

AEROFUSE_ALGORITHM(MapEffects)

} // namespace aerofuse
