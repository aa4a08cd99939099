#pragma once

#include "algorithms/common/run.h"
#include "core/geometry/place.h"

#include <QVariantList>

#include <functional>
#include <optional>

namespace aerofuse {

enum class FieldType { text, integer, real, date };

struct OutputField {
    QString name;
    FieldType type;
};

/// Entries follow the fields: QString, int, double or QDate. An invalid QVariant or a NaN is written as NULL.
struct OutputRow {
    QVariantList entries;
    std::optional<LonLat> position;
};

/// A feature sink parameter. Construct it before long work, so that an unusable destination fails early.
class TableOutput {
public:
    TableOutput(Run& run, QString parameter);

    /// False for an optional output that the user left out.
    bool wanted() const;

    /// Writes the table, staged until the run finishes, and records the result. With `points`, rows are WGS 84 points;
    /// a format without geometry, such as CSV, then gets `lon` and `lat` columns unless it has them.
    void write(const std::vector<OutputField>& fields, bool points, int rowCount,
               const std::function<OutputRow(int)>& row);

private:
    Run& run_;
    QString parameter_;
};

} // namespace aerofuse
