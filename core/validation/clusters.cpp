#include "core/validation/clusters.h"

#include "core/base/numbers.h"
#include "core/geometry/vectors.h"

#include <algorithm>
#include <numeric>

namespace aerofuse {
namespace {

struct Clustering {
    std::vector<int> clusterOf;
    std::vector<double> squaredDistance;

    explicit Clustering(std::size_t size) : clusterOf(size, -1), squaredDistance(size, infinity) {}
    double cost() const { return std::accumulate(squaredDistance.begin(), squaredDistance.end(), 0.0); }

    void offer(const std::vector<Place>& places, const Place& centre, int cluster) {
        for (int i = 0; i < sizeOf(places); ++i) {
            if (const double distance = square(chordKm(places[i], centre)); distance < squaredDistance[i]) {
                squaredDistance[i] = distance;
                clusterOf[i] = cluster;
            }
        }
    }
};

Clustering spreadStart(const std::vector<Place>& places, int count, Random& random) {
    Clustering start(places.size());
    start.offer(places, places[random.index(sizeOf(places))], 0);
    for (int cluster = 1; cluster < count; ++cluster) {
        int chosen = 0;
        for (double left = random.uniform() * start.cost(); chosen + 1 < sizeOf(places); ++chosen) {
            left -= start.squaredDistance[chosen];
            if (left < 0)
                break;
        }
        start.offer(places, places[chosen], cluster);
    }
    return start;
}

Clustering aroundMeans(const std::vector<Place>& places, const Clustering& current, int count) {
    std::vector<Place> sums(count);
    std::vector<int> sizes(count);
    for (int i = 0; i < sizeOf(places); ++i) {
        Place& sum = sums[current.clusterOf[i]];
        sum = sum + places[i];
        ++sizes[current.clusterOf[i]];
    }
    Clustering next(places.size());
    for (int c = 0; c < count; ++c) {
        if (sizes[c] > 0)
            next.offer(places, {sums[c].x / sizes[c], sums[c].y / sizes[c], sums[c].z / sizes[c]}, c);
    }
    return next;
}

} // namespace

std::vector<int> kMeansClusters(const std::vector<Place>& places, int count, Random& random) {
    constexpr int starts = 10;
    constexpr int mostSteps = 100;
    Clustering best(places.size());
    for (int start = 0; start < starts; ++start) {
        Clustering current = spreadStart(places, count, random);
        bool moved = true;
        for (int step = 0; step < mostSteps && moved; ++step) {
            Clustering next = aroundMeans(places, current, count);
            moved = next.clusterOf != current.clusterOf;
            current = std::move(next);
        }
        if (current.cost() < best.cost())
            best = std::move(current);
    }
    return best.clusterOf;
}

} // namespace aerofuse
