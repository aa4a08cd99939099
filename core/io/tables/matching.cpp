#include "core/io/tables/matching.h"

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/data/agreement.h"
#include "core/prediction/matched_columns.h"
#include "core/screening/broken_bands.h"

namespace aerofuse {
namespace {

void setTypedColumn(InputTable& input, Column column, FieldType type) {
    const std::string name = column.name;
    input.table.setColumn(std::move(column));
    input.types.resize(input.table.columns.size());
    input.types[&input.table.column(name) - input.table.columns.data()] = type;
}

} // namespace

void setRealColumn(InputTable& input, Column column, const std::string& noun, const Task& task) {
    if (const Column* old = input.table.findColumn(column.name))
        task.warning(text("The ", noun, " '", column.name, "' replaces the table's field '", old->name, "'."));
    setTypedColumn(input, std::move(column), FieldType::real);
}

void matchStacks(InputTable& input, const std::vector<StackPtr>& stacks, const Task& task) {
    const Table& table = input.table;
    std::vector<Column> columns = matchedColumns(withoutBrokenBands(stacks, readingsOf(table), {}), table, task);
    for (int index = 0; index < sizeOf(stacks); ++index) {
        const StackPtr& stack = stacks[index];
        setRealColumn(input, std::move(columns[index]), "grid", task);
        const std::string units = unitColumnName(stack->name());
        if (!stack->unit().empty() || table.findColumn(units) != nullptr)
            setTypedColumn(input, textColumn(units, std::vector(table.day.size(), stack->unit())), FieldType::text);
    }
}

} // namespace aerofuse
