#include "core/io/model_file/seal.h"

#include "core/base/errors.h"

#include <QCryptographicHash>
#include <QFile>
#include <QFileInfo>
#include <QtEndian>

#include <algorithm>

namespace aerofuse {
namespace {

/// Reads the file's first `length` bytes, and leaves it positioned after them.
QByteArray sealOf(QFile& file, qint64 length, const Task& task) {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    file.seek(0);
    while (file.pos() < length) {
        const QByteArray block = file.read(std::min<qint64>(1 << 20, length - file.pos()));
        if (block.isEmpty())
            break;
        hash.addData(block);
        task.checkCancelled();
    }
    return "AEROFUSE" + hash.result();
}

/// The end-of-file address in the superblock (HDF5 File Format Specification, II.A), whose place depends on its
/// version.
qint64 declaredHdf5Length(const QByteArray& start) {
    const char version = start[8];
    return qFromLittleEndian<qint64>(start.constData() + (version == 0 ? 40 : version == 1 ? 44 : 28));
}

} // namespace

bool appendSeal(const QString& path, const Task& task) {
    QFile file(path);
    if (!file.open(QIODevice::ReadWrite))
        return false;
    const qint64 length = file.size();
    const QByteArray seal = sealOf(file, length, task);
    return file.pos() == length && file.write(seal) == seal.size() && file.flush();
}

bool checkSeal(const QString& path, const Task& task) {
    if (!QFileInfo(path).isFile())
        throw FileError("there is no such file");
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw FileError("it cannot be opened (" + file.errorString().toStdString() + ")");
    constexpr int superblockBytes = 52;
    const QByteArray start = file.read(superblockBytes);
    if (!start.startsWith("\x89HDF\r\n\x1a\n"))
        throw FileError("it is not a NetCDF-4 file");
    const qint64 length = start.size() == superblockBytes ? declaredHdf5Length(start) : superblockBytes;
    if (length > file.size() || length < 0)
        throw FileError("it is truncated");
    if (length == file.size())
        return false;
    const QByteArray seal = sealOf(file, length, task);
    if (file.read(seal.size() + 1) != seal)
        throw FileError("it is damaged, for its checksum does not match");
    return true;
}

} // namespace aerofuse
