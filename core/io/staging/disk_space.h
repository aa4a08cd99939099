#pragma once

#include "core/regrid/target.h"

#include <QStringList>
#include <QTemporaryFile>

namespace aerofuse {

/// Checks the free space for a stack of `bands` bands at each of these paths. Throws an InputError where they cannot
/// fit on their disks, and warns where only compression can make them fit. `split` completes "split the job with ".
void requireStackRoom(const QStringList& paths, const Target& target, double bands, const std::string& split,
                      const Task& task);

/// Holds disk space beside a file until it is destroyed. HDF5 1.10 crashes its program at exit once a file has failed
/// to close, so the room that closing takes must be certain beforehand.
class DiskReserve {
public:
    DiskReserve(QString path, qint64 bytes);

    /// Returns why the file could not grow by the reserved bytes, or an empty text if it can.
    std::string shortage() const;

private:
    QString path_;
    qint64 bytes_;
    QTemporaryFile filler_;
    bool held_;
};

} // namespace aerofuse
