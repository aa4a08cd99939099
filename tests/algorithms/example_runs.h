#pragma once

#include "harness.h"

#include <QTemporaryDir>

namespace aerofuse::test {

/// A small run of an algorithm that writes all its outputs.
struct ExampleRun {
    QString id;
    QVariantMap inputs;
    QMap<QString, QString> outputs; ///< The names of files or folders.

    QVariantMap into(const QString& folder) const;
};

/// Simulated data, and an example of every algorithm on them.
class ExampleRuns {
public:
    ExampleRuns();

    QString path(const QString& name) const { return folder_.filePath(name); }
    const std::vector<ExampleRun>& all() const { return runs_; }
    const ExampleRun& of(const QString& id) const;

private:
    QTemporaryDir folder_;
    std::vector<ExampleRun> runs_;
};

/// Throws a std::runtime_error if it fails.
Outcome mustRun(const QString& id, const QVariantMap& parameters);

/// Everything under a folder, hidden files included, by relative path. A folder has no bytes.
QMap<QString, QByteArray> snapshotOf(const QString& folder);

} // namespace aerofuse::test
