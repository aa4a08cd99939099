#include "core/io/tables/text_mark.h"

namespace aerofuse {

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
