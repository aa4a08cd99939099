#include "algorithms/common/map_scope.h"

#include "algorithms/common/part_parameters.h"
#include "algorithms/common/prediction_parameters.h"
#include "algorithms/common/target_parameters.h"
#include "core/prediction/grid_inputs.h"

namespace aerofuse {

MapScope::MapScope(Run& run, const std::vector<StackPtr>& sources, const std::vector<StackPtr>& covariates,
                   DayRange trainingDays, const PeriodOptions& options)
    : target(readTarget(run, sources)), days(bandsOf(run, daysToMap(readDates(run), sources, trainingDays))),
      periods(periodsOf(days, options, run.task())) {
    warnOfGridGaps(sources, target.lattice, days, run.task());
    warnOfGridGaps(covariates, target.lattice, days, run.task());
}

} // namespace aerofuse
