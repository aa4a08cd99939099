#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/io/tables/output_rows.h"

namespace aerofuse {

/// A feature sink parameter. An optional one is not created by default.
void declareTableOutput(Algorithm& algorithm, const QString& name, const QString& title, bool points,
                        const QString& help, int traits = Algorithm::plain);

/// A required feature sink for polygons.
void declarePolygonOutput(Algorithm& algorithm, const QString& name, const QString& title, const QString& help);

/// A feature sink parameter. Construct it before long work, so that an unusable destination fails early.
class TableOutput {
public:
    TableOutput(Run& run, QString parameter);

    /// False for an optional output that the user left out.
    bool wanted() const { return wanted_; }

    /// Writes the table, staged until the run finishes, and records the result. With `points`, rows are WGS 84 points;
    /// a format without geometry, such as CSV, then gets `lon` and `lat` columns unless it has them. Does nothing
    /// unless the output is wanted.
    void write(const std::vector<OutputField>& fields, bool points, int rowCount,
               const std::function<OutputRow(int)>& row);
    /// The same for rows with an outline, which a format without geometry leaves out.
    void writePolygons(const std::vector<OutputField>& fields, int rowCount, const std::function<OutputRow(int)>& row);

private:
    void writeRows(OutputRows rows);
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
