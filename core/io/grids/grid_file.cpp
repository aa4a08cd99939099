#include "core/io/grids/grid_file.h"

#include <map>

namespace aerofuse {
namespace {

std::multimap<FormatRank, GridFormat>& gridFormats() {
    static std::multimap<FormatRank, GridFormat> formats;
    return formats;
}

} // namespace

bool registerGridFormat(FormatRank rank, GridFormat format) {
    gridFormats().emplace(rank, format);
    return true;
}

std::unique_ptr<GridFile> openGridFile(const std::string& path) {
    GridProbe probe{path, containerOf(path), nullptr};
    requireWholeFile(path, probe.container);
    for (const auto& [rank, format] : gridFormats()) {
        const bool hasArrays = probe.container != Container::other && probe.container != Container::grib;
        if (hasArrays && !probe.arrays && rank != FormatRank::byContainer)
            probe.arrays = std::make_shared<ArrayFile>(path, probe.container);
        if (std::unique_ptr<GridFile> file = format(probe))
            return file;
    }
    return nullptr;
}

} // namespace aerofuse
