#pragma once

#include "core/geometry/place.h"
#include "core/stats/random.h"

#include <Eigen/Core>

namespace aerofuse {

/// A column per place, or per whatever else was drawn, and a row per draw.
using Draws = Eigen::MatrixXf;

/// Standard normal draws for any key, such as a place and a day, at the cost of a memory read: the key picks a stretch
/// of one long table, and a sign. A draw depends on the seed, the key and its own index alone.
class KeyedNormals {
public:
    KeyedNormals(Random random, int draws) : draws_(draws), table_(starts + draws) {
        for (float& entry : table_)
            entry = static_cast<float>(random.normal());
    }

    int draws() const { return draws_; }

    /// Times `scale`.
    auto at(std::uint64_t key, double scale = 1) const {
        const auto signedScale = static_cast<float>((key & starts) != 0 ? scale : -scale);
        return signedScale * table_.segment(static_cast<Eigen::Index>(key % starts), draws_);
    }

    /// Mixes a number into a key, with the finalizer of SplitMix64 (Steele, Lea and Flood, 2014).
    static std::uint64_t key(std::uint64_t earlier, std::int64_t number) {
        std::uint64_t mixed = (earlier + 1) * 0x9e3779b97f4a7c15U + static_cast<std::uint64_t>(number);
        mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
        mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
        return mixed ^ (mixed >> 31U);
    }

    /// To the nearest metre.
    static std::uint64_t key(std::uint64_t earlier, const Place& place) {
        for (const double km : {place.x, place.y, place.z})
            earlier = key(earlier, std::llround(1000 * km));
        return earlier;
    }

private:
    static constexpr std::uint64_t starts = 1U << 18U;
    int draws_;
    Eigen::VectorXf table_;
};

} // namespace aerofuse
