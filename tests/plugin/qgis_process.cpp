#include "qgis_process.h"

#include <QFileInfo>
#include <QJsonDocument>
#include <QProcess>
#include <QTemporaryDir>

namespace aerofuse::test {

QVariantMap Exit::results() const {
    return QJsonDocument::fromJson(out.toUtf8()).toVariant().toMap().value("results").toMap();
}

Exit runProgram(const QString& program, const QStringList& arguments, const QStringList& environment) {
    constexpr int hangMilliseconds = 1'400'000; // Just under Qt Test's own limit, which would lose the output.
    QProcessEnvironment variables = QProcessEnvironment::systemEnvironment();
    variables.insert("AEROFUSE_PLUGINS", QFileInfo(AEROFUSE_PLUGIN_DIR).path());
    for (const QString& setting : environment) {
        if (setting.contains('='))
            variables.insert(setting.section('=', 0, 0), setting.section('=', 1));
        else
            variables.remove(setting);
    }

    QProcess process;
    process.setProcessEnvironment(variables);
    process.start(program, arguments);
    const bool ended = process.waitForFinished(hangMilliseconds) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(),
            process.readAllStandardError() + (ended ? QString() : process.errorString())};
}

Exit qgisProcess(const QStringList& arguments, const QStringList& environment) {
    return runProgram(AEROFUSE_SOURCE_DIR "/scripts/qgis_process.sh", arguments, environment);
}

Exit runPyqgis(const QString& script, const QStringList& arguments) {
    const QTemporaryDir profile;
    // A conda environment finds QGIS's bindings through the path that is already set.
    const QStringList path{QFileInfo(AEROFUSE_PLUGIN_DIR).path(), AEROFUSE_SOURCE_DIR "/scripts",
                           qEnvironmentVariable("PYTHONPATH")};
    return runProgram(AEROFUSE_PYTHON, QStringList{"-B", AEROFUSE_SOURCE_DIR "/tests/plugin/" + script} + arguments,
                      {"PYTHONPATH=" + path.join(':'), "QGIS_CUSTOM_CONFIG_PATH=" + profile.path()});
}

Exit processAlgorithm(const QString& id, const QStringList& parameters, const QStringList& environment) {
    return qgisProcess(QStringList{"run", "aerofuse:" + id, "--json", "--"} + parameters, environment);
}

QByteArray contentOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace aerofuse::test
