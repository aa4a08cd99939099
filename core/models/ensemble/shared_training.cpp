#include "core/models/ensemble/shared_training.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/table_union.h"

#include <cmath>

namespace aerofuse::ensemble {
namespace {

/// To the precision that a table keeps when it is saved as text.
bool sameEntries(const std::vector<double>& own, const std::vector<double>& united, const std::vector<int>& rowOf) {
    for (int row = 0; row < sizeOf(own); ++row) {
        const double other = united[rowOf[row]];
        if (std::isnan(own[row]) != std::isnan(other) || std::abs(own[row] - other) > 1e-6 * std::abs(other))
            return false;
    }
    return true;
}

std::string disagreementOf(const Model& member, const Table& united, const std::vector<int>& rowOf) {
    const Table& own = *member.training();
    if (!sameEntries(own.value, united.value, rowOf))
        return "its readings differ from theirs on the same sites and days";
    const std::vector<std::string> predictors = member.terms().predictors();
    for (const std::string& name : predictors) {
        if (!united.column(name).numeric || !sameEntries(own.numbers(name), united.numbers(name), rowOf))
            return text("its field '", name, "' differs from theirs of that name");
    }
    if (own.completeRows(predictors).size() != united.completeRows(predictors).size())
        return "it lacks sites or days that they have";
    return {};
}

} // namespace

TablePtr sharedTraining(const std::vector<ModelPtr>& members) {
    TableUnion united = uniteTables(trainingTablesOf(members));
    const std::vector<std::string> labels = labelsOf(members);
    for (int member = 0; member < sizeOf(members); ++member) {
        const std::string reason = disagreementOf(*members[member], united.table, united.rowOf[member]);
        if (reason.empty())
            continue;
        std::vector<std::string> others = labels;
        others.erase(others.begin() + member);
        throw InputError(text("The member '", labels[member], "' was trained on other monitors or variables than ",
                              quotedList(others), ": ", reason, ". Fit all members on the same table."));
    }
    return std::make_shared<Table>(std::move(united.table));
}

} // namespace aerofuse::ensemble
