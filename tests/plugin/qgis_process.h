#pragma once

#include <QStringList>
#include <QVariantMap>

/// Drives the real programs, with the built plugin, through scripts/qgis_process.sh.
namespace aerofuse::test {

struct Exit {
    int code = -1; ///< -1 after a crash or a hang.
    QString out;
    QString err;

    QString everything() const { return out + err; }
    /// The "results" that `run --json` printed.
    QVariantMap results() const;
};

/// `environment` holds further NAME=VALUE settings; a bare NAME is unset.
Exit runProgram(const QString& program, const QStringList& arguments, const QStringList& environment = {});
Exit qgisProcess(const QStringList& arguments, const QStringList& environment = {});
/// Runs a script of this folder in standalone PyQGIS, where the plugin can be imported.
Exit runPyqgis(const QString& script, const QStringList& arguments = {});
/// `id` is the name without the provider, and `parameters` are NAME=VALUE.
Exit processAlgorithm(const QString& id, const QStringList& parameters, const QStringList& environment = {});

/// Empty where the file cannot be read.
QByteArray contentOf(const QString& path);

} // namespace aerofuse::test

#define VERIFY_EXIT(exit, expected) QVERIFY2((exit).code == (expected), qPrintable((exit).everything()))
