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

bool needsTextMark(std::string_view words) {
    const std::size_t start = words.find_first_not_of("' \t\r\n");
    if (start == std::string_view::npos)
        return false;
    const char first = words[start];
    // A signed number in a column of texts stays a number.
    const bool numeral = words.find_first_not_of("0123456789.,", start + 1) == std::string_view::npos;
    return first == '=' || first == '@' || ((first == '+' || first == '-') && !numeral);
}

std::string_view withoutTextMark(std::string_view cell) {
    return !cell.empty() && cell.front() == textMark && needsTextMark(cell) ? cell.substr(1) : cell;
}

} // namespace aerofuse
