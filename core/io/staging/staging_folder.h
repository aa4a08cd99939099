#pragma once

#include "core/base/task.h"

#include <QDir>
#include <QLockFile>
#include <QTemporaryDir>

#include <optional>

namespace aerofuse {

/// A run's hidden folder beside its outputs. A lock shows that the run lives, so that the next one can tell the folders
/// of killed runs, and remove them.
class StagingFolder {
public:
    /// Makes the folders that `destination` lacks, and throws a FileError that names it.
    explicit StagingFolder(const QString& destination);
    /// Also removes the folders that it made, if they are empty.
    ~StagingFolder();
    StagingFolder(const StagingFolder&) = delete;
    StagingFolder& operator=(const StagingFolder&) = delete;

    QDir newFiles() const { return {hidden_->filePath("new")}; }
    QDir earlierFiles() const { return {hidden_->filePath("earlier")}; }

    /// Waits until no other run is moving its outputs into the parent folder, and keeps others waiting from then on.
    void takeTurn(const Task& task);

private:
    void release();

    QString parent_;
    QStringList madeFolders_; ///< The innermost first.
    std::unique_ptr<QTemporaryDir> hidden_;
    std::optional<QLockFile> alive_;
    std::optional<QLockFile> turn_;
};

} // namespace aerofuse
