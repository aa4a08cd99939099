#include "core/tables/matching.h"

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/regrid/point_sampling.h"

namespace aerofuse {

void setRealColumn(InputTable& input, Column column, const std::string& noun, const Task& task) {
    Table& table = input.table;
    const std::string name = column.name;
    if (const Column* old = table.findColumn(name))
        task.warning(text("The ", noun, " '", name, "' replaces the table's field '", old->name, "'."));
    table.setColumn(std::move(column));
    input.types.resize(table.columns.size());
    input.types[&table.column(name) - table.columns.data()] = FieldType::real;
}

void matchStacks(InputTable& input, const std::vector<StackPtr>& stacks, const Task& task) {
    for (const StackPtr& stack : stacks)
        setRealColumn(input, sampleAtRows(*stack, input.table, task.part(1.0 / sizeOf(stacks))), "grid", task);
}

} // namespace aerofuse
