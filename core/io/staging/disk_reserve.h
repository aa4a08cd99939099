#pragma once

#include <QTemporaryFile>

namespace aerofuse {

/// Holds disk space beside a file until it is destroyed. HDF5 1.10 crashes its program at exit once a file has failed
/// to close, so the room that closing takes must be certain beforehand.
class DiskReserve {
public:
    DiskReserve(QString path, qint64 bytes);

    /// Why the file could not grow by that much from its present size, or else empty.
    std::string shortage() const;

private:
    QString path_;
    qint64 bytes_;
    QTemporaryFile ballast_;
    bool held_;
};

} // namespace aerofuse
