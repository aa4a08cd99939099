#pragma once

#include "core/base/numbers.h"
#include "core/data/date.h"
#include "core/geometry/lattice.h"

#include <cmath>
#include <functional>

namespace aerofuse {

inline constexpr double secondsPerHour = 3600;
inline constexpr double secondsPerDay = 86400;

/// When a slice of a file holds: at a moment, for whole days, or, with neither, always.
struct TimeStep {
    double seconds = missing; ///< Since 1970 began, on the file's clock.
    std::optional<DayRange> period{};

    bool isDated() const { return period || !std::isnan(seconds); }
};

/// All of one variable in one file but its values.
struct FieldLayout {
    std::string file;
    std::string unit;
    /// A swath, whose pixels each have their own position, has no projection.
    Lattice lattice;
    std::vector<TimeStep> steps;
    std::optional<double> statedClock; ///< Its UTC offset, where the file says it.
    bool localDays = false;            ///< Whether its daily values may be of any clock, not just UTC.
    bool observed = false;             ///< Whether its moments are overpasses, which never stand for a whole day.
    std::vector<std::string> notes;    ///< What was assumed in reading it, for the log.

    bool isSwath() const { return !lattice.projection; }
    Window whole() const { return {0, 0, lattice.columns, lattice.rows}; }
};

/// One variable of an open file, at the surface. Use it on one thread at a time.
class Field {
public:
    virtual ~Field() = default;
    /// Returns unpacked values row by row, with NaN where missing or of too low a quality.
    virtual std::vector<double> read(int step, const Window& window) = 0;
    /// A swath's longitudes and latitudes, row by row.
    virtual std::vector<Point> positions() { return {}; }

    FieldLayout layout;
};

/// A field whose file is closed, so that a folder may hold any number.
struct Granule {
    FieldLayout layout;
    std::function<std::unique_ptr<Field>()> open;
};

} // namespace aerofuse
