#pragma once

#include "harness.h"

#include <QTemporaryDir>

#include <stdexcept>

namespace aerofuse::test {

/// Runs importgrid into a folder of its own.
class GridImporter {
public:
    QString path(const QString& name) const { return folder_.filePath(name); }

    Outcome run(const QString& input, QVariantMap parameters = {}, double cancelAtPercent = -1) const {
        QFile::remove(path("out.tif"));
        parameters["INPUT"] = QStringList{input};
        parameters["OUTPUT"] = path("out.tif");
        return runAlgorithm("importgrid", parameters, cancelAtPercent);
    }

    RasterContent stack(const QString& input, const QVariantMap& parameters = {}) const {
        if (const Outcome outcome = run(input, parameters); !outcome.ok)
            throw std::runtime_error(outcome.error.toStdString());
        return readRaster(path("out.tif"));
    }

    /// Empty unless the run fails, names the file and leaves no output.
    QString refusal(const QString& input, const QVariantMap& parameters = {}) const {
        const QString error = run(input, parameters).error;
        return error.contains(input) && !QFile::exists(path("out.tif")) ? error : QString();
    }

private:
    QTemporaryDir folder_;
};

} // namespace aerofuse::test
