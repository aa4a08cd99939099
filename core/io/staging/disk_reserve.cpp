#include "core/io/staging/disk_reserve.h"

#include <QFileInfo>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

namespace aerofuse {

DiskReserve::DiskReserve(QString path, qint64 bytes)
    : path_(std::move(path)), bytes_(bytes), ballast_(QFileInfo(path_).absolutePath() + "/.aerofuse-room-XXXXXX"),
      held_(ballast_.open()) {
    const QByteArray block(1 << 16, 'x');
    for (qint64 written = 0; held_ && written < bytes; written += block.size())
        held_ = ballast_.write(block) == block.size();
    held_ = held_ && ballast_.flush();
}

std::string DiskReserve::shortage() const {
    if (!held_)
        return ballast_.errorString().toStdString();
#if __has_include(<sys/resource.h>)
    if (rlimit size{};
        getrlimit(RLIMIT_FSIZE, &size) == 0 && static_cast<rlim_t>(QFileInfo(path_).size() + bytes_) > size.rlim_cur)
        return "it would pass this account's limit on the size of a file";
#endif
    return {};
}

} // namespace aerofuse
