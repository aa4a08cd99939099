#include "core/io/tables/cell_text.h"

#include <algorithm>

namespace aerofuse {

bool mentions(std::string_view words, std::initializer_list<const char*> parts) {
    const std::string lower = lowerCase(words);
    return std::any_of(parts.begin(), parts.end(), [&](const char* part) { return lower.find(part) != lower.npos; });
}

bool isMissingText(std::string_view cell) {
    return cell.empty() || cell == "NA" || cell == "N/A" || cell == "#N/A" || cell == "NULL";
}

bool isMissingEntry(std::string_view cell) {
    if (cell.empty())
        return true;
    if (isDigit(cell.back()))
        return false;
    const std::string word = lowerCase(cell);
    return word == "no data" ||
           isListed(word, "na n/a n.a. n.a <na> nan -nan nat null (null) none nil missing nodata \\n - -- --- \u2013 "
                          "\u2014 . .. ? inf -inf #n/a #na #nv #value! #div/0! #num! #ref! #null!");
}

} // namespace aerofuse
