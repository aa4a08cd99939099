#include "core/stats/random.h"

#include <Random123/philox.h>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

#include <limits>

namespace aerofuse {

/// Boost's distributions, unlike the standard library's, give the same numbers on every platform.
class Random::Engine {
public:
    using result_type = std::uint64_t; // NOLINT(readability-identifier-naming)
    explicit Engine(Random& random) : random_(random) {}
    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }
    result_type operator()() { return random_.bits(); }

private:
    Random& random_;
};

Random Random::stream(std::uint64_t index) const {
    const auto derived = r123::Philox4x64()({{index, 1, 0, 0}}, {{key_[0], key_[1]}});
    Random other(0);
    other.key_ = {derived[0], derived[1]};
    return other;
}

std::uint64_t Random::bits() {
    if (counter_ % 4 == 0) {
        const auto block = r123::Philox4x64()({{counter_ / 4, 0, 0, 0}}, {{key_[0], key_[1]}});
        block_ = {block[0], block[1], block[2], block[3]};
    }
    return block_[counter_++ % 4];
}

double Random::uniform() {
    return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52;
}

double Random::normal() {
    Engine engine(*this);
    return boost::random::normal_distribution<double>()(engine);
}

double Random::gamma(double shape) {
    Engine engine(*this);
    return boost::random::gamma_distribution<double>(shape)(engine);
}

} // namespace aerofuse
