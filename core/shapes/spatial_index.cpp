#include "core/shapes/spatial_index.h"

#include "core/shapes/ground.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <algorithm>

BOOST_GEOMETRY_REGISTER_POINT_3D(aerofuse::Place, double, boost::geometry::cs::cartesian, x, y, z)

namespace aerofuse {
namespace {

namespace rtrees = boost::geometry::index;
using IndexedBox = std::pair<boost::geometry::model::box<Place>, int>;
using IndexedSegment = boost::geometry::model::segment<Place>;

} // namespace

PlacePair cornersAround(const Place* first, const Place* last, double margin) {
    Place low = *first;
    Place high = *first;
    for (; first != last; ++first) {
        low = {std::min(low.x, first->x), std::min(low.y, first->y), std::min(low.z, first->z)};
        high = {std::max(high.x, first->x), std::max(high.y, first->y), std::max(high.z, first->z)};
    }
    return {low - Place{margin, margin, margin}, high + Place{margin, margin, margin}};
}

struct BoxIndex::State {
    rtrees::rtree<IndexedBox, rtrees::linear<16>> tree;
};

BoxIndex::BoxIndex(const std::vector<PlacePair>& boxes) {
    std::vector<IndexedBox> entries;
    entries.reserve(boxes.size());
    for (const auto& [low, high] : boxes)
        entries.emplace_back(IndexedBox::first_type(low, high), sizeOf(entries));
    state_ = std::make_shared<State>(State{{entries.begin(), entries.end()}});
}

void BoxIndex::find(const PlacePair& box, std::vector<int>& found) const {
    found.clear();
    state_->tree.query(
        rtrees::intersects(IndexedBox::first_type(box.first, box.second)),
        boost::make_function_output_iterator([&](const IndexedBox& hit) { found.push_back(hit.second); }));
}

struct SegmentIndex::State {
    rtrees::rtree<IndexedSegment, rtrees::linear<16>> tree;
};

SegmentIndex::SegmentIndex(const std::vector<PlacePair>& segments) {
    std::vector<IndexedSegment> entries;
    entries.reserve(segments.size());
    for (const auto& [from, to] : segments)
        entries.emplace_back(from, to);
    state_ = std::make_shared<State>(State{{entries.begin(), entries.end()}});
}

double SegmentIndex::kmToNearest(const Place& place) const {
    IndexedSegment nearest(place, place);
    if (state_->tree.query(rtrees::nearest(place, 1), &nearest) == 0)
        return missing;
    const Place along = nearest.second - nearest.first;
    const double squared = dot(along, along);
    const double share = squared > 0 ? std::clamp(dot(place - nearest.first, along) / squared, 0.0, 1.0) : 0;
    return groundKm(place, groundAlong(nearest.first + share * along));
}

} // namespace aerofuse
