#include "core/fusion/training_data.h"

#include "core/validation/day_sample.h"

#include <algorithm>
#include <numeric>

namespace aerofuse {

TrainingData::TrainingData(const TablePtr& table) : all(table), kept(table->day.size()), rows(table) {
    std::iota(kept.begin(), kept.end(), 0);
}

TrainingData::TrainingData(TablePtr table, std::vector<int> keptRows, RowChoice choose)
    : all(std::move(table)), kept(std::move(keptRows)),
      rows(sizeOf(kept) == all->rowCount() ? all : std::make_shared<Table>(all->select(kept))),
      screen(std::move(choose)) {}

std::vector<int> TrainingData::sample(const Terms& terms, int folds, double work) const {
    std::vector<int> chosen = sampleOfDays(*rows, terms, affordableRows(*rows, terms, folds, work));
    for (int& row : chosen)
        row = kept[row];
    return chosen;
}

} // namespace aerofuse
