#pragma once

#include <QDir>

#include <vector>

namespace aerofuse {

/// Replaces and removes several files as one step. All that is slow comes first, so the step itself is a few renames.
class FileSwap {
public:
    /// `keep` is a folder on the same disk, where the earlier file waits in case the swap fails.
    void planMove(const QString& from, const QString& to, const QDir& keep);
    /// Does nothing if there is no such file.
    void planRemoval(const QString& path, const QDir& keep);

    /// If a rename fails, undoes those before it and throws a FileError.
    void carryOut() const;

private:
    struct Step {
        QString from;
        QString to;
        QString shown;
        QString undoFrom; ///< Empty where the step cannot be undone.
        QString undoTo;
    };
    std::vector<Step> steps_;
};

} // namespace aerofuse
