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
    GridCandidate candidate{path, fileKindOf(path), nullptr};
    requireWholeFile(path, candidate.kind);
    for (const auto& [rank, format] : gridFormats()) {
        const bool hasArrays = candidate.kind != FileKind::other && candidate.kind != FileKind::grib;
        if (hasArrays && !candidate.arrays && rank != FormatRank::bySignature)
            candidate.arrays = std::make_shared<ArrayFile>(path, candidate.kind);
        if (std::unique_ptr<GridFile> file = format(candidate))
            return file;
    }
    return nullptr;
}

} // namespace aerofuse
