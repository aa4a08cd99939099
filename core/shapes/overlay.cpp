#include "core/shapes/overlay.h"

#include <algorithm>

namespace aerofuse {
namespace {

PlacePair flatCorners(const Region& region) {
    // The box of an empty region has no finite corners, so it gets one off the globe.
    const Box box = region.isEmpty() ? Box{0, 100, 0, 100} : region.box();
    return {{box.west, box.south, 0}, {box.east, box.north, 0}};
}

std::vector<PlacePair> flatCornersOfEach(const std::vector<Region>& regions) {
    std::vector<PlacePair> boxes(regions.size());
    std::transform(regions.begin(), regions.end(), boxes.begin(), flatCorners);
    return boxes;
}

/// In steps, between which the user may cancel. Neighbours should follow each other.
Region unitedInSteps(std::vector<Region> regions, const Task& task) {
    constexpr int perStep = 16;
    while (regions.size() > 1) {
        std::vector<Region> fewer;
        for (int first = 0; first < sizeOf(regions); first += perStep) {
            fewer.push_back(Region::unionOf(
                {regions.begin() + first, regions.begin() + std::min(first + perStep, sizeOf(regions))}));
            task.checkCancelled();
        }
        regions = std::move(fewer);
    }
    return regions.empty() ? Region() : regions.front();
}

} // namespace

std::vector<Region> featureRegions(const Shapes& shapes, const Task& task) {
    std::vector<std::vector<Region>> parts(shapes.values.size());
    for (const ShapePart& part : shapes.parts) {
        parts[part.feature].emplace_back(part.paths);
        task.advance(1.0 / sizeOf(shapes.parts));
    }
    std::vector<Region> regions;
    regions.reserve(parts.size());
    for (std::vector<Region>& ofFeature : parts)
        regions.push_back(unitedInSteps(std::move(ofFeature), task));
    return regions;
}

std::vector<Region> dissolved(const std::vector<Region>& regions, const Task& task) {
    const RegionIndex index(regions);
    std::vector<bool> taken(regions.size(), false);
    std::vector<Region> result;
    for (int seed = 0; seed < sizeOf(regions); ++seed) {
        if (taken[seed])
            continue;
        taken[seed] = true;
        std::vector<Region> cluster{regions[seed]};
        for (std::size_t next = 0; next < cluster.size(); ++next) {
            for (const int other : index.nearby(cluster[next])) {
                if (!taken[other])
                    cluster.push_back(regions[other]);
                taken[other] = true;
            }
            task.advance(1.0 / sizeOf(regions));
        }
        result.push_back(unitedInSteps(std::move(cluster), task));
    }
    return result;
}

Region coveredRegion(const Shapes& shapes, const Task& task) {
    return unitedInSteps(dissolved(featureRegions(shapes, task.part(0.5)), task.part(0.5)), task);
}

RegionIndex::RegionIndex(const std::vector<Region>& regions) : boxes_(flatCornersOfEach(regions)) {}

std::vector<int> RegionIndex::nearby(const Region& region) const {
    std::vector<int> found;
    boxes_.find(flatCorners(region), found);
    std::sort(found.begin(), found.end());
    return found;
}

} // namespace aerofuse
