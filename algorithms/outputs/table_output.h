#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/io/tables/output_rows.h"

namespace aerofuse {

/// Declares a feature sink parameter. An optional one is not created by default.
void declareTableOutput(Algorithm& algorithm, const QString& name, const QString& title, RowGeometry geometry,
                        const QString& help, int traits = Algorithm::plain);

/// Writes a feature sink parameter. Construct it before long work, so that an unusable destination fails early.
class TableOutput {
public:
    TableOutput(Run& run, QString parameter);

    /// Returns false for an optional output that the user left out.
    bool wanted() const { return wanted_; }

    /// Writes the table, staged until the run finishes, and records the result. Geometry is in WGS 84. A format without
    /// it, such as CSV, gets `lon` and `lat` columns for points, and leaves polygons out. Does nothing unless the
    /// output is wanted.
    void write(const std::vector<OutputField>& fields, RowGeometry geometry, int rowCount,
               const std::function<OutputRow(int)>& row);

private:
    void stage(const QString& destination);
    QString writeFile(const OutputRows& rows) const;
    QString writeSink(const OutputRows& rows) const;

    Run& run_;
    QString parameter_;
    bool wanted_ = true;
    QString path_; ///< Empty for a temporary layer or a database, which QGIS writes.
    QString stagedPath_;
    QString driver_;
    QString layer_;
};

} // namespace aerofuse
