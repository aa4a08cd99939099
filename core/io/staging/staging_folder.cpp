#include "core/io/staging/staging_folder.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <QDateTime>
#include <QSysInfo>

namespace aerofuse {
namespace {

constexpr const char* stagingPrefix = ".aerofuse-unfinished-";

bool isAbandoned(const QFileInfo& folder) {
    constexpr qint64 hour = 3600;
    const qint64 age = folder.lastModified().secsTo(QDateTime::currentDateTime());
    QLockFile lock(folder.filePath() + "/lock");
    qint64 process = 0;
    QString host;
    QString program;
    // A living run makes its lock before this folder. A run that is killed while removing another's leaves no lock.
    const bool begun = QFileInfo::exists(folder.filePath() + "/new");
    if (!lock.getLockInfo(&process, &host, &program))
        return age > hour || begun;
    // A shared disk need not show another machine's locks.
    if (host != QSysInfo::machineHostName() && age < 30 * 24 * hour)
        return false;
    lock.setStaleLockTime(1); // However old, a lock that a process still holds cannot be taken.
    return lock.tryLock();
}

void removeAbandonedFolders(const QString& parent) {
    const QStringList pattern{stagingPrefix + QString("??????")};
    for (const QFileInfo& folder : QDir(parent).entryInfoList(pattern, QDir::Dirs | QDir::Hidden | QDir::NoSymLinks)) {
        if (isAbandoned(folder))
            QDir(folder.filePath()).removeRecursively();
    }
}

} // namespace

StagingFolder::StagingFolder(const QString& destination) : parent_(QFileInfo(destination).absolutePath()) {
    removeAbandonedFolders(parent_);
    // A run that fails may remove the empty parent just after it was found here.
    for (int attempt = 0; attempt < 3 && !(hidden_ && hidden_->isValid()); ++attempt) {
        for (QFileInfo folder(parent_); !folder.exists() && !folder.fileName().isEmpty(); folder.setFile(folder.path()))
            madeFolders_.append(folder.filePath());
        QDir().mkpath(parent_);
        hidden_ = std::make_unique<QTemporaryDir>(QDir(parent_).filePath(stagingPrefix + QString("XXXXXX")));
    }
    if (hidden_->isValid() && alive_.emplace(hidden_->filePath("lock")).tryLock() && QDir().mkdir(newFiles().path()) &&
        QDir().mkdir(earlierFiles().path()))
        return;
    const QString reason = hidden_->isValid() ? "its disk is full" : hidden_->errorString();
    release();
    throw FileError(text("Cannot write '", destination.toStdString(), "': ", reason.toStdString(),
                         ". Choose a folder that you may write to, and that has room."));
}

StagingFolder::~StagingFolder() {
    release();
}

void StagingFolder::release() {
    turn_.reset();
    // The files go before the lock does, so that a kill meanwhile leaves a folder that the next run removes at once.
    if (hidden_->isValid()) {
        newFiles().removeRecursively();
        earlierFiles().removeRecursively();
    }
    alive_.reset();
    hidden_.reset();
    for (const QString& folder : madeFolders_)
        QDir().rmdir(folder);
}

void StagingFolder::takeTurn(const Task& task) {
    const QString path = QDir(parent_).filePath(".aerofuse-lock");
    QLockFile& lock = turn_.emplace(path);
    constexpr int triesBeforeSaying = 25;
    for (int tries = 1; !lock.tryLock(200); ++tries) {
        if (lock.error() != QLockFile::LockFailedError)
            throw FileError(text("Cannot write to '", parent_.toStdString(), "'. Free some disk space there."));
        if (tries == triesBeforeSaying)
            task.info(text("Waiting for another run to finish writing to this folder. If there is none, delete '",
                           path.toStdString(), "'."));
        task.checkCancelled();
    }
}

} // namespace aerofuse
