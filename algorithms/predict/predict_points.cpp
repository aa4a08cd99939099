#include "algorithms/common/model_parameters.h"
#include "algorithms/common/prediction_parameters.h"
#include "algorithms/common/stack_parameters.h"
#include "algorithms/common/table_parameters.h"
#include "algorithms/io/table/input_fields.h"
#include "algorithms/io/table_output.h"
#include "core/prediction/point_prediction.h"

namespace aerofuse {
namespace {

void writePointPredictions(TableOutput& output, const InputTable& input, const PointRequest& request,
                           const std::vector<Summary>& summaries, bool withExceedance, const Task& task) {
    std::vector<std::string> added{"date", "mean", "sd", "lower", "upper"};
    if (withExceedance)
        added.emplace_back("exceedance");
    std::vector<OutputField> fields = inputFields(input, added, task);
    if (input.named)
        fields.insert(fields.begin(), {"site", FieldType::text});
    for (const std::string& name : added)
        fields.push_back({QString::fromStdString(name), name == "date" ? FieldType::date : FieldType::real});

    output.write(fields, true, request.rows.rowCount(), [&](int row) {
        const Site& site = request.rows.sites[request.rows.site[row]];
        const Summary& summary = summaries[row];
        QVariantList entries = inputEntries(input, request.inputRow[row]);
        if (input.named)
            entries.prepend(QString::fromStdString(site.name));
        entries << dateEntry(request.rows.day[row]) << summary.mean << summary.sd << summary.lower << summary.upper;
        if (withExceedance)
            entries << summary.exceedance;
        return OutputRow{entries, site.position};
    });
}

class PredictPoints final : public AlgorithmOf<PredictPoints> {
    Listing listing() const override {
        return {"predictpoints", "Predict at points", Group::predict,
                "predict,points,addresses,locations,exposure,interval,uncertainty,time series",
                "Predicts the daily concentration at points, with its standard deviation and an interval.\n"
                "A table with dates is predicted row by row, and START and END keep only some rows. A table without "
                "is predicted on every day from START to END: by default, the days that the grids cover within the "
                "model's training dates.\n"
                "Each of the model's predictors comes from the table's field of that name, or else from GRIDS. A row "
                "that lacks what the model needs stays in the output, with NULL predictions.\n"
                "Example: MODEL=model.nc INPUT=homes.csv GRIDS=cmaq.tif START=2004-06-01 END=2004-06-30 "
                "OUTPUT=homes_pm25.csv"};
    }

    void declareParameters() override {
        declareTableParameters(*this, "Points",
                               "A point layer or a table with coordinates. It may have dates, and needs no value.");
        declarePredictionParameters(*this);
        declareTableOutput(*this, "OUTPUT", "Predictions", true,
                           "Points with the input's fields, date, mean, sd, lower and upper; with THRESHOLD, also "
                           "exceedance, the probability of a value above it.");
    }

    void execute(Run& run) const override {
        TableOutput output(run, "OUTPUT");
        const Task& task = run.task();
        const SummaryOptions summary = readSummaryOptions(run);
        const ModelPtr model = readModel(run);
        TableNeeds needs;
        needs.date = needs.value = needs.numericFields = false;
        const InputTable input = readInputTable(run, needs, model->terms().predictors());
        const PointRequest request =
            requestAtPoints(*model, input.table, input.dated, readDates(run), readStacks(run, "GRIDS"), task.part(0.2));
        const std::vector<Summary> summaries =
            summarizeRows(*model, request.rows, readForecastOptions(run), summary, task.part(0.8));
        writePointPredictions(output, input, request, summaries, !std::isnan(summary.threshold), task);
    }
};

} // namespace

AEROFUSE_ALGORITHM(PredictPoints)

} // namespace aerofuse
