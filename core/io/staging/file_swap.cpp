#include "core/io/staging/file_swap.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/staging/file_family.h"

namespace aerofuse {
namespace {

std::error_code renameOver(const QString& from, const QString& to) {
    std::error_code error;
    std::filesystem::rename(nativePath(from), nativePath(to), error);
    return error;
}

} // namespace

void FileSwap::planMove(const QString& from, const QString& to, const QDir& keep) {
    if (!QFileInfo::exists(to))
        return steps_.push_back({from, to, to, to, from});
    if (QFileInfo(to).isFile())
        QFile::setPermissions(from, QFile::permissions(to));
    // The earlier file is kept by a hard link and not moved, so that it is still in place if the run is killed.
    const QString kept = keep.filePath(QFileInfo(to).fileName());
    std::error_code unsupported;
    std::filesystem::create_hard_link(nativePath(to), nativePath(kept), unsupported);
    steps_.push_back({from, to, to, unsupported ? QString() : kept, to});
}

void FileSwap::planRemoval(const QString& path, const QDir& keep) {
    const QString kept = keep.filePath(QFileInfo(path).fileName());
    if (QFileInfo(path).isFile())
        steps_.push_back({path, kept, path, kept, path});
}

void FileSwap::carryOut() const {
    for (auto step = steps_.begin(); step != steps_.end(); ++step) {
        const std::error_code error = renameOver(step->from, step->to);
        if (!error)
            continue;
        for (auto done = std::make_reverse_iterator(step); done != steps_.rend(); ++done) {
            if (!done->undoFrom.isEmpty())
                renameOver(done->undoFrom, done->undoTo);
        }
        throw FileError(text("Cannot write '", step->shown.toStdString(), "': ", error.message(),
                             ". Close any program that has it open, or choose another path."));
    }
}

} // namespace aerofuse
