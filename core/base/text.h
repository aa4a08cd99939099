#pragma once

#include <cstddef>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace aerofuse {

/// Concatenates its arguments for a message. Numbers get four significant digits and ignore the locale.
template <class... Parts>
std::string text(const Parts&... parts) {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out.precision(4);
    (out << ... << parts);
    return out.str();
}

/// "1 row", "2 rows".
std::string counted(std::size_t count, const std::string& noun);

/// "'a', 'b', 'c'", cut after `most` names.
std::string quotedList(const std::vector<std::string>& names, std::size_t most = 30);

/// The shortest text that reads back as the same number.
std::string exactText(double number);

/// "94.2 kB", "5.184 GB", "19661 GB".
std::string sizeText(double bytes);

/// Field and stack names match whatever their letter case, as they do in a GeoPackage.
bool sameName(const std::string& first, const std::string& second);

bool containsName(const std::vector<std::string>& names, const std::string& name);

/// The same labels, with " (2)", " (3)" and so on after repeats.
std::vector<std::string> madeUnique(std::vector<std::string> labels);

} // namespace aerofuse
