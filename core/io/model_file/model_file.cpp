// NetCDF is reached through GDAL, not directly: the library is not thread-safe, and only GDAL's lock also covers the
// layers that QGIS is drawing meanwhile.

#include "core/io/model_file/model_file.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/tree_digest.h"
#include "core/io/gdal/gdal_support.h"
#include "core/io/model_file/groups.h"
#include "core/io/model_file/seal.h"
#include "core/io/probe/probe.h"
#include "core/io/staging/disk_space.h"

#include <gdal_priv.h>

#include <QFileInfo>

#include <array>

namespace aerofuse {
namespace {

constexpr const char* digestAttribute = "aerofuse_digest";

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

/// Returns an upper bound on the bytes that the tree takes on disk.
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

void writeUnsealed(const Tree& tree, const QString& path, const Task& task) {
    Tree digest;
    digest.attributes[digestAttribute] = digestOf(tree);
    const GdalFailures failures;
    const std::array<const char*, 3> options{"FORMAT=NC4", "CONVENTIONS=", nullptr};
    GDALDatasetUniquePtr file(netcdfDriver().CreateMultiDimensional(netcdfPath(path).c_str(), nullptr, options.data()));
    const bool written =
        file && writeGroup(digest, *file->GetRootGroup(), task) && writeGroup(tree, *file->GetRootGroup(), task);
    file.reset(); // Closing writes most of the bytes.
    if (!written || failures.any())
        throw FileError(failures.reason());
}

} // namespace

void writeTreeFile(const Tree& tree, const QString& path, const Task& task) {
    try {
        if (const std::string shortage = DiskReserve(path, generousFileSize(tree)).shortage(); !shortage.empty())
            throw FileError(shortage);
        writeUnsealed(tree, path, task);
        if (!appendSeal(path, task))
            throw FileError("its last bytes were refused");
    } catch (const FileError& error) {
        throw FileError(text("Cannot write the model file '", QFileInfo(path).fileName().toStdString(),
                             "': ", error.what(), ". Check that the disk has room and that you may write there."));
    }
}

Tree readTreeFile(const QString& path, const Task& task) {
    const bool sealed = checkSeal(path, task);
    if (!sealed && !firstFileThatCrashes({path}, task).isEmpty())
        throw FileError("it is damaged, and would crash or hang the HDF library");
    const GdalFailures failures;
    // Without the prefix, the driver declines extensions that it does not know.
    const std::string name = "NETCDF:\"" + netcdfPath(path) + '"';
    const std::array<const char*, 2> drivers{netcdfDriver().GetDescription(), nullptr};
    const GDALDatasetUniquePtr file(GDALDataset::Open(name.c_str(), GDAL_OF_MULTIDIM_RASTER, drivers.data()));
    const std::shared_ptr<GDALGroup> root = file ? file->GetRootGroup() : nullptr;
    if (!root)
        throw FileError("it is damaged, or not a NetCDF-4 file");

    // Deflate packs at most 1,032 bytes into one, so a file that claims more holds arrays that were never written.
    Tree tree = readGroups(*root, 1032.0 * static_cast<double>(QFileInfo(path).size()), task);
    if (failures.any())
        throw FileError(text("it is damaged (", failures.reason(), ")"));
    const auto digest = tree.attributes.extract(digestAttribute);
    if (!sealed && digest && digest.mapped() != decltype(Tree::attributes)::mapped_type(digestOf(tree)))
        throw FileError("it is damaged or was edited, for its content does not match its digest");
    return tree;
}

} // namespace aerofuse
