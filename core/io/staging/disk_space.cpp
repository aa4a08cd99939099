#include "core/io/staging/disk_space.h"

#include "core/base/errors.h"
#include "core/base/lists.h"
#include "core/base/text.h"

#include <QFileInfo>
#include <QStorageInfo>

#include <algorithm>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

namespace aerofuse {
namespace {

/// Estimates the cells inside the mask from a sample of rows. Those outside take next to no room.
double cellsWithValues(const Target& target) {
    const Lattice& lattice = target.lattice;
    const int sampled = std::min(lattice.rows, 32);
    double cells = 0;
    for (int index = 0; index < sampled; ++index) {
        const int row = static_cast<int>((index + 0.5) * lattice.rows / sampled);
        cells += static_cast<double>(target.mask.cellsIn({0, row, lattice.columns, 1}).size());
    }
    return cells * lattice.rows / sampled;
}

/// The file's folder need not exist yet.
QStorageInfo diskOf(const QString& path) {
    QFileInfo place(QFileInfo(path).absolutePath());
    while (!place.exists() && place.absolutePath() != place.absoluteFilePath())
        place = QFileInfo(place.absolutePath());
    return QStorageInfo(place.absoluteFilePath());
}

} // namespace

void requireStackRoom(const QStringList& paths, const Target& target, double bands, const std::string& split,
                      const Task& task) {
    const double bytesEach = cellsWithValues(target) * bands * sizeof(float);
    const std::vector<QStorageInfo> disks = listOf(paths, diskOf);
    for (const QStorageInfo& disk : disks) {
        const auto sharing = static_cast<double>(std::count(disks.begin(), disks.end(), disk));
        const double bytes = bytesEach * sharing;
        const auto available = static_cast<double>(disk.bytesAvailable());
        if (disk.bytesTotal() <= 0 || bytes <= available)
            continue;
        const std::string message =
            text("The maps (", target.lattice.columns, " × ", target.lattice.rows, " cells, ",
                 counted(static_cast<std::size_t>(bands * sharing), "band"), " in all) take about ", sizeText(bytes),
                 " before compression, and their disk has ", sizeText(available),
                 " free. Make room, check CELL_SIZE, or split the job with ", split, ".");
        // A full map shrinks by about a third, and one with cloud gaps by more.
        constexpr double hopefulCompression = 2;
        if (bytes > hopefulCompression * available)
            throw InputError(message);
        task.warning(message);
        return;
    }
}

DiskReserve::DiskReserve(QString path, qint64 bytes)
    : path_(std::move(path)), bytes_(bytes), filler_(QFileInfo(path_).absolutePath() + "/.aerofuse-room-XXXXXX"),
      held_(filler_.open()) {
    const QByteArray block(1 << 16, 'x');
    for (qint64 written = 0; held_ && written < bytes; written += block.size())
        held_ = filler_.write(block) == block.size();
    held_ = held_ && filler_.flush();
}

std::string DiskReserve::shortage() const {
    if (!held_)
        return filler_.errorString().toStdString();
#if __has_include(<sys/resource.h>)
    if (rlimit size{};
        getrlimit(RLIMIT_FSIZE, &size) == 0 && static_cast<rlim_t>(QFileInfo(path_).size() + bytes_) > size.rlim_cur)
        return "it would pass this account's limit on the size of a file";
#endif
    return {};
}

} // namespace aerofuse
