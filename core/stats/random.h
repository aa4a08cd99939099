#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace aerofuse {

/// A Philox stream (Salmon et al., 2011). Its numbers depend on the seed and the chain of `stream` calls alone, so
/// work may go to any thread.
class Random {
public:
    explicit Random(std::uint64_t seed) : key_{seed, 0} {}

    /// An independent stream. Does not disturb this one.
    Random stream(std::uint64_t index) const;

    /// In (0, 1).
    double uniform();
    double uniform(double lowest, double highest) { return lowest + (highest - lowest) * uniform(); }
    double normal();
    /// With scale 1.
    double gamma(double shape);
    /// From 0 to count - 1.
    int index(int count) { return static_cast<int>(uniform() * count); }

    template <class Value>
    void shuffle(std::vector<Value>& values) {
        for (int i = static_cast<int>(values.size()) - 1; i > 0; --i)
            std::swap(values[i], values[index(i + 1)]);
    }

private:
    class Engine;
    std::uint64_t bits();

    std::array<std::uint64_t, 2> key_;
    std::uint64_t counter_ = 0;
    std::array<std::uint64_t, 4> block_{};
};

} // namespace aerofuse
