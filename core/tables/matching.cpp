#include "core/tables/matching.h"

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/regrid/point_sampling.h"

namespace aerofuse {

void matchStacks(InputTable& input, const std::vector<StackPtr>& stacks, const Task& task) {
    Table& table = input.table;
    for (const StackPtr& stack : stacks) {
        Column sampled = sampleAtRows(*stack, table, task.part(1.0 / sizeOf(stacks)));
        if (const Column* old = table.findColumn(stack->name())) {
            task.warning(text("The grid '", stack->name(), "' replaces the table's field '", old->name, "'."));
            const std::ptrdiff_t index = old - table.columns.data();
            table.columns[index] = std::move(sampled);
            input.types[index] = FieldType::real;
        } else {
            table.columns.push_back(std::move(sampled));
            input.types.push_back(FieldType::real);
        }
    }
}

} // namespace aerofuse
