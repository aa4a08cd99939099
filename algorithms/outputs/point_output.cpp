#include "algorithms/outputs/point_output.h"

#include "core/base/lists.h"
#include "core/io/tables/input_fields.h"
#include "core/io/tables/taken_names.h"

namespace aerofuse {

void writePointResults(TableOutput& output, const InputTable& input, int count,
                       const std::function<PointResult(int)>& result, bool withExceedance, const Task& task) {
    std::vector<OutputField> added = withRealFields({{"date", FieldType::date}}, {"mean", "sd", "lower", "upper"});
    if (withExceedance)
        added.push_back({"exceedance", FieldType::real});
    if (result(0).dayCounts)
        added.insert(added.end(), {{"days", FieldType::integer}, {"days_expected", FieldType::integer}});
    auto reserved = listOf(added, [](const OutputField& field) { return field.name.toStdString(); });
    std::vector<OutputField> fields = inputFields(input, reserved, task);
    if (input.named)
        fields.insert(fields.begin(), {"site", FieldType::text});
    // For a window, `date` is its first day.
    const bool keepsOwnDate = input.dated && result(0).dayCounts;
    if (keepsOwnDate) {
        for (const OutputField& field : fields)
            reserved.push_back(field.name.toStdString());
        fields.push_back({QString::fromStdString(TakenNames(reserved).take("date")), FieldType::date});
    }
    fields.insert(fields.end(), added.begin(), added.end());

    output.write(fields, RowGeometry::points, count, [&](int row) {
        const auto [inputRow, day, summary, dayCounts] = result(row);
        const Site& site = input.table.sites[input.table.site[inputRow]];
        QVariantList entries = inputEntries(input, inputRow);
        if (input.named)
            entries.prepend(QString::fromStdString(site.name));
        if (keepsOwnDate)
            entries << dateEntry(input.table.day[inputRow]);
        entries << dateEntry(day) << summary.mean << summary.sd << summary.lower << summary.upper;
        if (withExceedance)
            entries << summary.exceedance;
        if (dayCounts)
            entries << dayCounts->first << dayCounts->second;
        return OutputRow{entries, site.position};
    });
}

std::vector<DrawnFigure> drawnFigures(const std::vector<PersonExposure>& people, const InputTable& input,
                                      const std::optional<Column>& ids) {
    std::vector<DrawnFigure> figures;
    for (const PersonExposure& person : people) {
        if (person.draws.size() == 0)
            continue;
        const int row = person.firstRow;
        const std::string id = ids           ? ids->label(row)
                               : input.named ? input.table.sites[input.table.site[row]].name
                                             : std::to_string(input.sourceRow[row] + 1);
        const std::string period =
            person.span.first == person.span.last ? isoDate(person.span.first) : isoRange(person.span);
        figures.push_back({QString::fromStdString(id), QString::fromStdString(period), person.draws.data()});
    }
    return figures;
}

} // namespace aerofuse
