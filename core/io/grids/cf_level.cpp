#include "core/base/letters.h"
#include "core/io/grids/cf_coordinates.h"
#include "core/io/tables/cell_text.h"

#include <algorithm>

namespace aerofuse {
namespace {

bool isPressure(const FileArray& array) {
    return isListed(lowerCase(array.unit()), "pa hpa kpa mb mbar millibar millibars bar");
}

enum class Extreme { lowest, highest };

/// Returns the index of the extreme value, or nothing if all are equal or any is missing.
std::optional<std::size_t> extremeEntry(const std::vector<double>& values, Extreme extreme) {
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    if (values.empty() || !(*least < *most) ||
        std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); }))
        return std::nullopt;
    return (extreme == Extreme::highest ? most : least) - values.begin();
}

/// Finds the surface from one column of a variable that holds each level's pressure, not its thickness or a
/// perturbation.
std::optional<std::size_t> byPressureField(const ArrayFile& file, const FileArray::Axis& levels) {
    for (const FileArray& other : file.arrays()) {
        const int axis = other.axisNamed(levels.name);
        if (axis < 0 || other.size() == 0 || !isPressure(other))
            continue;
        const std::string about =
            other.name() + other.words("long_name") + other.words("description") + other.words("standard_name");
        if (!mentions(about, {"pressure"}) ||
            mentions(about, {"del", "thick", "diff", "pert", "coef", "hybrid", "vapo", "partial"}))
            continue;
        FileArray::Index count(other.axes().size(), 1);
        count[axis] = levels.size;
        if (const std::optional<std::size_t> entry = extremeEntry(other.firstValues(count), Extreme::highest))
            return entry;
    }
    return std::nullopt;
}

} // namespace

std::optional<std::size_t> cfSurface(const ArrayFile& file, const FileArray& array, int axis) {
    const FileArray* levels = coordinateOf(file, array.axes()[axis]);
    if (levels != nullptr && isPressure(*levels))
        return extremeEntry(levels->values(), Extreme::highest);
    if (const std::optional<std::size_t> entry = byPressureField(file, array.axes()[axis]); entry || levels == nullptr)
        return entry;
    const std::vector<double> values = levels->values();
    const std::string about = levels->words("standard_name") + " " + levels->words("long_name");
    const std::string positive = lowerCase(levels->words("positive"));
    const bool depths = std::all_of(values.begin(), values.end(), [](double value) { return value <= 0; });
    if (isListed(lowerCase(levels->unit()), "m km meter meters metre metres") && !mentions(about, {"wavelength"}))
        return extremeEntry(values, depths ? Extreme::highest : Extreme::lowest);
    // Sigma is largest at the ground, whichever way the levels are said to run.
    const bool numbered =
        std::all_of(values.begin(), values.end(), [](double value) { return value == std::round(value); });
    if (!numbered && mentions(about, {"sigma", "hybrid level"}))
        return extremeEntry(values, Extreme::highest);
    if (isListed(positive, "up down"))
        return extremeEntry(values, positive == "down" ? Extreme::highest : Extreme::lowest);
    return mentions(about, {"model_level_number"}) ? extremeEntry(values, Extreme::highest)
                                                   : std::nullopt; // ECMWF counts from the top.
}

} // namespace aerofuse
