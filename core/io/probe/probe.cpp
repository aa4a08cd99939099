#include "algorithms/io/native/trial_opening.h"

#include "algorithms/io/native/file_signature.h"
#include "core/base/errors.h"
#include "core/base/text.h"

#include <QDateTime>
#include <QDir>
#include <QProcess>
#include <QSet>

#include <mutex>

#if __has_include(<dlfcn.h>)
#include <dlfcn.h>
#endif

namespace aerofuse {
namespace {

/// Beside this library.
QString trialProgram() {
    QString path = "aerofuse_trial";
#if __has_include(<dlfcn.h>)
    if (Dl_info library{}; dladdr(reinterpret_cast<void*>(&trialProgram), &library) != 0)
        path = QFileInfo(QFile::decodeName(library.dli_fname)).absoluteDir().filePath(path);
#endif
    if (!QFileInfo(path).isExecutable()) // "Install from ZIP" drops the permission.
        QFile::setPermissions(path, QFile::permissions(path) | QFile::ExeOwner | QFile::ExeUser);
    return path;
}

class PassedFiles {
public:
    bool contains(const QString& path) {
        const std::lock_guard lock(mutex_);
        return versions_.contains(versionOf(path));
    }
    void add(const QString& path) {
        const std::lock_guard lock(mutex_);
        versions_.insert(versionOf(path));
    }

private:
    static QString versionOf(const QFileInfo& file) {
        return QString("%1 %2 ").arg(file.size()).arg(file.metadataChangeTime().toMSecsSinceEpoch()) +
               file.canonicalFilePath();
    }

    std::mutex mutex_;
    QSet<QString> versions_;
};

/// How many of the names, one to a line, the program got past. −1 if it did not start.
int countSurvived(const QByteArray& names, const Task& task) {
    QProcess trial;
    trial.setStandardErrorFile(QProcess::nullDevice());
    // After some damage HDF5 frees pointers that it never set. A new process's memory is zero, which would hide that.
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("GLIBC_TUNABLES", "glibc.malloc.perturb=165:glibc.malloc.tcache_count=0");
    environment.insert("MallocPreScribble", "1");
    trial.setProcessEnvironment(environment);
    trial.start(trialProgram(), QStringList());
    trial.write(names);
    trial.closeWriteChannel();
    try {
        while (trial.state() != QProcess::NotRunning && !trial.waitForFinished(100))
            task.checkCancelled();
        task.checkCancelled(); // Ctrl-C ends the trial too.
    } catch (...) {
        trial.kill();
        trial.waitForFinished();
        throw;
    }
    return trial.readAllStandardOutput().count('\a') - 1;
}

} // namespace

QString firstFatalFile(const QStringList& paths, const Task& task) {
    static PassedFiles passed;
    QStringList tried;
    QByteArray names;
    for (const QString& path : paths) {
        task.checkCancelled();
        const Container container = path.contains('\n') ? Container::other : containerOf(path.toStdString());
        if ((container != Container::hdf4 && container != Container::hdf5) || passed.contains(path))
            continue;
        tried.append(path);
        const QByteArray absolute = QFileInfo(path).absoluteFilePath().toUtf8();
        names += (container == Container::hdf4 ? absolute : "NETCDF:\"" + absolute + '"') + '\n';
    }
    const int survived = tried.isEmpty() ? 0 : countSurvived(names, task);
    if (survived < 0)
        task.info(text("The program '", trialProgram().toStdString(), "' did not start, so HDF and NetCDF files are ",
                       "opened without a trial, and a damaged one may crash QGIS."));
    for (const QString& path : tried.mid(0, std::max(survived, 0)))
        passed.add(path);
    return tried.value(survived);
}

void requireHarmlessFiles(const QStringList& paths, const Task& task) {
    if (const QString fatal = firstFatalFile(paths, task); !fatal.isEmpty())
        throw FileError(text("Cannot read '", fatal.toStdString(), "': it is damaged or truncated, and would crash or ",
                             "hang the HDF library. Fetch or write it again."));
}

} // namespace aerofuse
