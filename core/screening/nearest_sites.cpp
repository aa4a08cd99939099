#include "core/screening/nearest_sites.h"

#include "core/base/numbers.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr int sitesPerLeaf = 12;

} // namespace

NearestSites::NearestSites(const std::vector<Place>& places, std::vector<int> members)
    : places_(places), members_(std::move(members)), axis_(members_.size()) {
    split(0, sizeOf(members_));
}

void NearestSites::split(int first, int end) {
    if (end - first <= sitesPerLeaf)
        return;
    const int middle = (first + end) / 2;
    const auto start = members_.begin();
    const auto along = [this](double Place::*axis) {
        return [this, axis](int a, int b) { return places_[a].*axis < places_[b].*axis; };
    };
    double widest = -1;
    for (const auto axis : {&Place::x, &Place::y, &Place::z}) {
        const auto [low, high] = std::minmax_element(start + first, start + end, along(axis));
        const double width = places_[*high].*axis - places_[*low].*axis;
        if (width > widest) {
            widest = width;
            axis_[middle] = axis;
        }
    }
    std::nth_element(start + first, start + middle, start + end, along(axis_[middle]));
    split(first, middle);
    split(middle + 1, end);
}

void NearestSites::search(int first, int end, int site, int count, Found& found) const {
    const auto consider = [&](int member) {
        const std::pair entry(squaredChord(places_[site], places_[member]), member);
        if (member == site || (sizeOf(found) == count && found.back() < entry))
            return;
        if (sizeOf(found) < count)
            found.emplace_back();
        int at = sizeOf(found) - 1;
        for (; at > 0 && entry < found[at - 1]; --at)
            found[at] = found[at - 1];
        found[at] = entry;
    };
    if (end - first <= sitesPerLeaf) {
        std::for_each(members_.begin() + first, members_.begin() + end, consider);
        return;
    }
    const int middle = (first + end) / 2;
    const double beyond = places_[site].*axis_[middle] - places_[members_[middle]].*axis_[middle];
    search(beyond < 0 ? first : middle + 1, beyond < 0 ? middle : end, site, count, found);
    consider(members_[middle]);
    if (sizeOf(found) < count || square(beyond) <= found.back().first)
        search(beyond < 0 ? middle + 1 : first, beyond < 0 ? end : middle, site, count, found);
}

std::vector<int> NearestSites::around(int site, int count) const {
    Found found;
    found.reserve(count);
    search(0, sizeOf(members_), site, count, found);
    std::vector<int> sites(found.size());
    std::transform(found.begin(), found.end(), sites.begin(), [](const auto& entry) { return entry.second; });
    return sites;
}

} // namespace aerofuse
