#include "core/tables/matching.h"

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/regrid/point_sampling.h"

namespace aerofuse {

void matchStacks(InputTable& input, const std::vector<StackPtr>& stacks, const Task& task) {
    Table& table = input.table;
    for (const StackPtr& stack : stacks) {
        if (const Column* old = table.findColumn(stack->name()))
            task.warning(text("The grid '", stack->name(), "' replaces the table's field '", old->name, "'."));
        table.setColumn(sampleAtRows(*stack, table, task.part(1.0 / sizeOf(stacks))));
        input.types.resize(table.columns.size());
        input.types[&table.column(stack->name()) - table.columns.data()] = FieldType::real;
    }
}

} // namespace aerofuse
