// NetCDF is reached through GDAL, not directly: the library is not thread-safe, and only GDAL's lock also covers the
// layers that QGIS is drawing meanwhile.

#include "algorithms/io/model_file.h"

#include "algorithms/io/model_file_groups.h"
#include "algorithms/io/model_file_seal.h"
#include "algorithms/io/raster/gdal_support.h"
#include "core/base/errors.h"
#include "core/base/text.h"

#include <gdal_priv.h>

#include <QFileInfo>
#include <QTemporaryFile>

#include <algorithm>
#include <array>

namespace aerofuse {
namespace {

GDALDriver& netcdfDriver() {
    GDALDriver* driver = GetGDALDriverManager()->GetDriverByName("netCDF");
    if (driver == nullptr)
        throw FileError("this QGIS's GDAL lacks the netCDF driver");
    return *driver;
}

/// NetCDF would take some relative paths for URLs.
std::string netcdfPath(const QString& path) {
    return QFileInfo(path).absoluteFilePath().toStdString();
}

/// More than the tree can take on disk.
qint64 generousFileSize(const Tree& tree) {
    constexpr qint64 entryOverhead = 16384;
    qint64 bytes = entryOverhead * static_cast<qint64>(1 + tree.arrays.size());
    for (const auto& [name, value] : tree.attributes) {
        const auto* words = std::get_if<std::string>(&value);
        bytes += 512 + (words != nullptr ? static_cast<qint64>(words->size()) : 0);
    }
    for (const auto& [name, array] : tree.arrays) {
        if (const auto* numbers = std::get_if<std::vector<double>>(&array.values)) {
            bytes += 9 * static_cast<qint64>(numbers->size());
            continue;
        }
        for (const std::string& entry : std::get<std::vector<std::string>>(array.values))
            bytes += 64 + 2 * static_cast<qint64>(entry.size());
    }
    for (const auto& [name, child] : tree.children)
        bytes += generousFileSize(child);
    return bytes;
}

/// HDF5 1.10 crashes its program at exit once a file has failed to close, so a full disk must be found beforehand.
void checkDiskRoom(const QString& path, qint64 bytes) {
    QTemporaryFile probe(QFileInfo(path).absolutePath() + "/.aerofuse-room-XXXXXX");
    const QByteArray block(1 << 16, 'x');
    bool fits = probe.open();
    for (qint64 written = 0; fits && written < bytes; written += block.size())
        fits = probe.write(block) == block.size();
    if (!fits || !probe.flush())
        throw FileError(probe.errorString().toStdString());
}

void writeUnsealed(const Tree& tree, const QString& path) {
    const GdalFailures failures;
    const std::array<const char*, 3> options{"FORMAT=NC4", "CONVENTIONS=", nullptr};
    GDALDatasetUniquePtr file(netcdfDriver().CreateMultiDimensional(netcdfPath(path).c_str(), nullptr, options.data()));
    const bool written = file && writeGroup(tree, *file->GetRootGroup());
    file.reset(); // Closing writes most of the bytes.
    if (!written || failures.any())
        throw FileError(failures.reason());
}

} // namespace

void writeTreeFile(const Tree& tree, const QString& path) {
    try {
        checkDiskRoom(path, generousFileSize(tree));
        writeUnsealed(tree, path);
        if (!appendSeal(path))
            throw FileError("its last bytes were refused");
    } catch (const FileError& error) {
        throw FileError(text("Cannot write the model file '", QFileInfo(path).fileName().toStdString(),
                             "': ", error.what(), ". Check that the disk has room and that you may write there."));
    }
}

Tree readTreeFile(const QString& path) {
    checkSeal(path);
    const GdalFailures failures;
    // Without the prefix, the driver declines extensions that it does not know.
    const std::string name = "NETCDF:\"" + netcdfPath(path) + '"';
    const std::array<const char*, 2> drivers{netcdfDriver().GetDescription(), nullptr};
    const GDALDatasetUniquePtr file(GDALDataset::Open(name.c_str(), GDAL_OF_MULTIDIM_RASTER, drivers.data()));
    const std::shared_ptr<GDALGroup> root = file ? file->GetRootGroup() : nullptr;
    if (!root)
        throw FileError("it is damaged, or not a NetCDF-4 file");

    // Deflate packs at most 1,032 bytes into one, so a file that claims more holds arrays that were never written.
    constexpr double mostModelBytes = 4e9;
    Tree tree = readGroups(*root, std::min(1032.0 * static_cast<double>(QFileInfo(path).size()), mostModelBytes));
    if (failures.any())
        throw FileError(text("it is damaged (", failures.reason(), ")"));
    return tree;
}

} // namespace aerofuse
