#include "algorithms/io/staged_outputs.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <QDir>
#include <QFileInfo>
#include <QTemporaryDir>

#include <filesystem>

namespace aerofuse {
namespace {

QString resolvedPath(const QString& path) {
    const QFileInfo file(path);
    return file.exists() ? file.canonicalFilePath() : QDir::cleanPath(file.absoluteFilePath());
}

void replaceFile(const QString& from, const QString& to) {
    std::error_code error;
    std::filesystem::rename(std::filesystem::u8path(from.toStdString()), std::filesystem::u8path(to.toStdString()),
                            error);
    if (error)
        throw FileError(text("Cannot write '", to.toStdString(), "': ", error.message(),
                             ". Close any program that has it open, or choose another path."));
}

} // namespace

StagedOutputs::StagedOutputs() = default;
StagedOutputs::~StagedOutputs() = default;

QString StagedOutputs::Entry::stagedPath() const {
    return folder->filePath(QFileInfo(destination).fileName());
}

void StagedOutputs::protectInput(const QString& path, const QString& layer) {
    if (!layer.isEmpty())
        inputLayers_.append(resolvedPath(path) + "|layername=" + layer);
    inputs_.append(resolvedPath(path));
    checkInputsAreSafe();
}

QString StagedOutputs::stage(const QString& destination) {
    return add(resolvedPath(destination), false).stagedPath();
}

QString StagedOutputs::stageContainer(const QString& destination, const QString& layer) {
    const QString path = resolvedPath(destination);
    if (!layer.isEmpty())
        outputLayers_.append(path + "|layername=" + layer);
    checkInputsAreSafe();
    for (const Entry& entry : entries_) {
        if (entry.container && entry.destination == path)
            return entry.stagedPath();
    }
    QString staged = add(path, true).stagedPath();
    if (QFileInfo::exists(path) && !QFile::copy(path, staged))
        throw FileError(text("Cannot copy '", path.toStdString(), "' to add a layer to it. Free some disk space, or ",
                             "choose another path."));
    return staged;
}

const StagedOutputs::Entry& StagedOutputs::add(const QString& destination, bool container) {
    const std::string shown = destination.toStdString();
    for (const Entry& entry : entries_) {
        if (entry.destination == destination)
            throw InputError(text("Two outputs would both be written to '", shown, "'. Give each its own path."));
    }
    const QFileInfo file(destination);
    if (file.isDir())
        throw InputError(text("The output '", shown, "' is a folder. Give the path of a file."));
    QDir().mkpath(file.absolutePath());
    auto folder = std::make_unique<QTemporaryDir>(file.absolutePath() + "/.aerofuse-unfinished-XXXXXX");
    if (!folder->isValid())
        throw FileError(text("Cannot write '", shown, "': ", folder->errorString().toStdString(),
                             ". Choose a folder that you may write to."));
    entries_.push_back({destination, container, std::move(folder)});
    checkInputsAreSafe();
    return entries_.back();
}

void StagedOutputs::checkInputsAreSafe() const {
    for (int i = 0; i < outputLayers_.size(); ++i) {
        if ((inputLayers_ + outputLayers_.mid(0, i)).contains(outputLayers_[i], Qt::CaseInsensitive))
            throw InputError(text("The output '", outputLayers_[i].toStdString(), "' is also an input or another ",
                                  "output, and would replace it. Choose another layer name or path."));
    }
    for (const Entry& entry : entries_) {
        if (!entry.container && inputs_.contains(entry.destination))
            throw InputError(text("The output '", entry.destination.toStdString(),
                                  "' is also an input, and would replace it. Choose another path."));
    }
}

void StagedOutputs::commit() {
    for (const Entry& entry : entries_) {
        const QFileInfo destination(entry.destination);
        const QDir staged(entry.folder->path());
        // Statistics and overviews of the file being replaced would be shown as the new one's.
        for (const char* sidecar : {".aux.xml", ".ovr"})
            QFile::remove(entry.destination + sidecar);
        for (const QString& name : staged.entryList(QDir::Files | QDir::Hidden)) {
            if (name != destination.fileName())
                replaceFile(staged.filePath(name), destination.dir().filePath(name));
        }
        replaceFile(entry.stagedPath(), entry.destination);
    }
    entries_.clear();
}

} // namespace aerofuse
