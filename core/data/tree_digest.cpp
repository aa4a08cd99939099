#include "core/data/tree_digest.h"

#include "core/base/letters.h"
#include "core/base/text.h"

#include <cmath>
#include <cstdint>
#include <cstring>
#include <iomanip>

namespace aerofuse {
namespace {

/// FNV-1a with 64 bits. It guards against accidents, not against forgery.
class TreeHash {
public:
    void add(const Tree& tree) {
        for (const auto& [name, value] : tree.attributes) {
            if (name == "history" || name == "NCO" || name == "aerofuse_format" || startsWith(name, "_"))
                continue;
            add(name);
            std::visit([&](const auto& held) { add(held); }, value);
        }
        for (const auto& [name, array] : tree.arrays) {
            add(name);
            for (const Dimension& dimension : array.dimensions)
                add(static_cast<double>(dimension.size));
            std::visit([&](const auto& values) { addEach(values); }, array.values);
        }
        for (const auto& [name, child] : tree.children) {
            add(name);
            add(child);
        }
        addByte(0);
    }

    std::uint64_t value() const { return hash_; }

private:
    template <class Values>
    void addEach(const Values& values) {
        for (const auto& value : values)
            add(value);
    }

    void add(double number) {
        std::uint64_t bits = ~std::uint64_t{0};
        if (!std::isnan(number))
            std::memcpy(&bits, &number, sizeof bits);
        for (unsigned shift = 0; shift < 64; shift += 8)
            addByte(static_cast<unsigned char>(bits >> shift));
    }

    /// As far as a file keeps it: up to the first zero byte.
    void add(const std::string& words) {
        for (const char letter : std::string_view(words).substr(0, words.find('\0')))
            addByte(static_cast<unsigned char>(letter));
        addByte(0);
    }

    void addByte(unsigned char byte) { hash_ = (hash_ ^ byte) * 0x100000001b3U; }

    std::uint64_t hash_ = 0xcbf29ce484222325U;
};

} // namespace

std::string digestOf(const Tree& tree) {
    TreeHash hash;
    hash.add(tree);
    return text(std::hex, std::setfill('0'), std::setw(16), hash.value());
}

} // namespace aerofuse
