#include "core/base/text.h"

#include "core/base/letters.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>

namespace aerofuse {

std::string counted(std::size_t count, const std::string& noun) {
    return text(count, ' ', noun, count == 1 ? "" : "s");
}

std::string quotedList(const std::vector<std::string>& names, std::size_t most) {
    std::string list;
    for (std::size_t i = 0; i < std::min(most, names.size()); ++i)
        list += text(i > 0 ? ", '" : "'", names[i], "'");
    if (names.size() > most)
        list += text(" and ", names.size() - most, " more");
    return names.empty() ? "none" : list;
}

std::string exactText(double number) {
    std::array<char, 400> buffer{}; // Room for any double without an exponent.
    return {buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), number, std::chars_format::fixed).ptr};
}

std::string sizeText(double bytes) {
    if (bytes < 1e6)
        return text(bytes / 1e3, " kB");
    if (bytes < 1e9)
        return text(bytes / 1e6, " MB");
    return bytes < 1e12 ? text(bytes / 1e9, " GB") : exactText(std::round(bytes / 1e9)) + " GB";
}

bool sameName(const std::string& first, const std::string& second) {
    return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                      [](char one, char other) { return lowerCase(one) == lowerCase(other); });
}

bool containsName(const std::vector<std::string>& names, const std::string& name) {
    return std::any_of(names.begin(), names.end(), [&](const std::string& other) { return sameName(other, name); });
}

std::vector<std::string> madeUnique(std::vector<std::string> labels) {
    std::set<std::string> taken;
    for (std::string& label : labels) {
        const std::string plain = label;
        for (int repeat = 2; !taken.insert(label).second; ++repeat)
            label = text(plain, " (", repeat, ")");
    }
    return labels;
}

} // namespace aerofuse
