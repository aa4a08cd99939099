#include "core/io/tables/number_text.h"

#include "core/base/letters.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <locale>
#include <sstream>
#include <string>

namespace aerofuse {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

std::optional<double> plainNumber(std::string_view cell) {
    double number = 0;
#ifdef __cpp_lib_to_chars
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
    const bool whole = error == std::errc() && end == cell.data() + cell.size();
#else // Apple's standard library has from_chars for integers only.
    std::istringstream stream{std::string(cell)};
    stream.imbue(std::locale::classic());
    const bool whole = cell.find_first_not_of("0123456789.eE+-") == nowhere && cell.substr(0, 1) != "+" &&
                       stream >> number && stream.eof();
#endif
    if (!whole || !std::isfinite(number))
        return std::nullopt;
    return number;
}

/// Removes a sign, and says whether it was a minus.
bool takeMinus(std::string_view& cell) {
    if (skipPrefix(cell, "-") || skipPrefix(cell, "\u2212") || skipPrefix(cell, "\u2013"))
        return true;
    skipPrefix(cell, "+");
    return false;
}

/// Removes the first of these marks that `rest` starts with, and returns whether there was one.
bool skipAnyPrefix(std::string_view& rest, std::initializer_list<std::string_view> marks) {
    return std::any_of(marks.begin(), marks.end(), [&](std::string_view mark) { return skipPrefix(rest, mark); });
}

bool skipGroupMark(std::string_view& rest) {
    return skipAnyPrefix(rest, {",", ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"});
}

std::size_t leadingDigits(std::string_view words) {
    return std::find_if_not(words.begin(), words.end(), isDigit) - words.begin();
}

/// Whether an unsigned number's only mark could separate thousands.
bool mayBeGrouped(std::string_view digits) {
    const std::size_t lead = leadingDigits(digits);
    return lead >= 1 && lead <= 3 && digits[0] != '0' && digits.size() == lead + 4 &&
           (digits[lead] == '.' || digits[lead] == ',') && leadingDigits(digits.substr(lead + 1)) == 3;
}

std::size_t decimalPosition(std::string_view digits, DecimalMark mark) {
    const std::size_t last = digits.find_last_of(".,");
    if (last == nowhere || digits.find(digits[last]) != last)
        return nowhere;
    const DecimalMark written = digits[last] == '.' ? DecimalMark::point : DecimalMark::comma;
    return mark != DecimalMark::either && mark != written && mayBeGrouped(digits) ? nowhere : last;
}

/// Copies the whole part of a number without its group marks. Returns false unless the last group has three digits and
/// the others two (as in India) or three.
bool appendUngrouped(std::string_view whole, std::string& plain) {
    for (bool first = true;; first = false) {
        const std::size_t length = leadingDigits(whole);
        plain += whole.substr(0, length);
        whole.remove_prefix(length);
        if (whole.empty())
            return first || length == 3;
        if (length < (first ? 1U : 2U) || length > 3 || !skipGroupMark(whole))
            return false;
    }
}

std::optional<double> sexagesimal(std::string_view rest) {
    double degrees = 0;
    for (const double parts : {1.0, 60.0, 3600.0}) {
        const std::size_t length = std::min(rest.find_first_not_of("0123456789.,"), rest.size());
        const auto number = parseNumber(rest.substr(0, length), DecimalMark::either);
        if (!number || (parts > 1 && *number > 60))
            return std::nullopt;
        degrees += *number / parts;
        rest.remove_prefix(length);
        while (skipAnyPrefix(rest, {"°", "º", "'", "\"", "′", "″", "’", "”", ":", " "})) {
        }
        if (rest.empty())
            return degrees;
    }
    return std::nullopt;
}

} // namespace

std::optional<double> parseNumber(std::string_view cell, DecimalMark mark) {
    const double sign = takeMinus(cell) ? -1 : 1;
    if (cell.empty() || cell.front() == '-')
        return std::nullopt;
    std::optional<double> number = mark == DecimalMark::comma && mayBeGrouped(cell) ? std::nullopt : plainNumber(cell);
    if (!number) {
        const std::size_t decimal = decimalPosition(cell, mark);
        std::string plain;
        if (!appendUngrouped(cell.substr(0, decimal), plain))
            return std::nullopt;
        if (decimal != nowhere)
            plain.append(".").append(cell.substr(decimal + 1));
        number = plainNumber(plain);
    }
    return number ? std::optional(sign * *number) : std::nullopt;
}

DecimalMark decimalMarkShownBy(std::string_view number) {
    takeMinus(number);
    const std::size_t last = number.find_last_of(".,");
    if (last == nowhere || mayBeGrouped(number))
        return DecimalMark::either;
    const bool isDecimal = decimalPosition(number, DecimalMark::either) == last;
    return (number[last] == '.') == isDecimal ? DecimalMark::point : DecimalMark::comma;
}

std::optional<double> parseCoordinate(std::string_view cell, DecimalMark mark) {
    if (const auto number = parseNumber(cell, mark); number || cell.empty())
        return number;
    constexpr std::string_view hemispheres = "NEneSWsw";
    std::size_t hemisphere = hemispheres.find(cell.back());
    if (hemisphere != nowhere)
        cell.remove_suffix(1);
    else if (hemisphere = hemispheres.find(cell.front()); hemisphere != nowhere)
        cell.remove_prefix(1);
    cell = trimmed(cell);
    const bool negative = takeMinus(cell) || (hemisphere != nowhere && hemisphere >= hemispheres.find('S'));
    const auto degrees = sexagesimal(cell);
    return degrees && negative ? std::optional(-*degrees) : degrees;
}

bool looksLikeCode(std::string_view cell) {
    return cell.size() > 1 && (cell.front() == '0' || cell.size() > 15) && leadingDigits(cell) == cell.size();
}

bool isMissingCode(double number) {
    if (number > -999 && number < 1e30)
        return false;
    // Single precision stores -999.9 only to about this tolerance.
    constexpr std::array codes{-999.0, -999.9, -999.99, -999.999, -9999.0, -9999.9, -9999.99, -99999.0, -999999.0};
    return std::abs(number) >= 1e30 ||
           std::any_of(codes.begin(), codes.end(), [&](double code) { return std::abs(number / code - 1) < 1e-7; });
}

bool isMissingConcentration(double number) {
    constexpr std::array codes{-99.0, -99.9, -99.99, 9999.0, 9999.9, 99999.0, 999999.0};
    return isMissingCode(number) ||
           std::any_of(codes.begin(), codes.end(), [&](double code) { return std::abs(number / code - 1) < 1e-7; });
}

} // namespace aerofuse
