#include "algorithms/io/monitor_output.h"

#include "algorithms/io/table/input_fields.h"

namespace aerofuse {

void writeMonitors(TableOutput& output, const InputTable& monitors, const Task& task) {
    const Table& table = monitors.table;
    std::vector<OutputField> fields = inputFields(monitors, {"site", "date", "value"}, task);
    fields.insert(fields.begin(), {{"site", FieldType::text}, {"date", FieldType::date}, {"value", FieldType::real}});
    output.write(fields, true, table.rowCount(), [&](int row) {
        const Site& site = table.sites[table.site[row]];
        const QVariantList own{QString::fromStdString(site.name), dateEntry(table.day[row]), table.value[row]};
        return OutputRow{own + inputEntries(monitors, row), site.position};
    });
}

} // namespace aerofuse
