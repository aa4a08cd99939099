#include "core/io/monitors/row_values.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/tables/cell_text.h"
#include "core/io/tables/field_names.h"

namespace aerofuse {

RowValues::RowValues(Collection& collection, const Layout& layout, const std::string& file, const Task& task)
    : collection_(collection), layout_(layout), file_(file), task_(task) {}

bool RowValues::isInvalidWord(std::string_view cell) const {
    return containsName(collection_.options.invalidFlags, std::string(cell)) ||
           isListed(plainName(cell), "invalid invld notvalid bad suspect rejected fail failed error void calibration "
                                     "calib maintenance excluded eventsexcluded concurredeventsexcluded");
}

bool RowValues::isFlaggedInvalid(int column, std::string_view flag) {
    if (const auto known = invalidByFlag_.find(flag); known != invalidByFlag_.end())
        return known->second;
    const std::string plain = plainName(flag);
    bool invalid = isInvalidWord(flag);
    if (plainName(layout_.names[column]).find("valid") != std::string::npos)
        invalid = invalid || parseNumber(flag, DecimalMark::either).value_or(1) <= 0 || isListed(plain, "false f no n");
    else if (!layout_.format->titleMark.empty())
        invalid = invalid || sameName(std::string(flag.substr(0, flag.find(' '))), "S"); // UK-AIR's "suspect".
    else if (!invalid && layout_.format->isOrdinary() && !isMissingText(flag) && !isListed(plain, "valid ok good"))
        collection_.keptFlags[layout_.names[column]].emplace(flag);
    return invalidByFlag_.emplace(flag, invalid).first->second;
}

void RowValues::warnIfDoubtful(std::string_view cell, double number, std::int64_t line) {
    if (warned_ || cell.find(',') == std::string_view::npos || parseNumber(cell, DecimalMark::point) == number)
        return;
    warned_ = true;
    task_.warning(text("Row ", line, " of '", file_, "' has '", cell, "', whose comma could separate thousands. It is ",
                       "read as ", exactText(number), "; if that is wrong, save the table without thousands marks."));
}

double RowValues::read(const Channel& channel, Series& series, const Record& cells, std::int64_t line) {
    const std::string_view cell = cells[channel.value];
    const std::optional<double> number = parseNumber(cell, channel.mark);
    if (!number && isMissingEntry(cell))
        return missing;
    if (channel.covariate) {
        if (!number)
            collection_.varyingColumns.insert(series.covariate);
        return number && !isMissingCode(*number) ? *number : missing;
    }
    if ((channel.flag >= 0 && isFlaggedInvalid(channel.flag, cells[channel.flag])) ||
        (!number && isInvalidWord(cell))) {
        ++series.losses.flagged;
        return missing;
    }
    if (!number)
        throw InputError(text("Row ", line, " has '", cell.substr(0, 80), "' in the field '",
                              layout_.names[channel.value],
                              "', which must hold numbers. Correct the entry, or add it to INVALID_FLAGS."));
    if (isMissingConcentration(*number)) {
        ++series.losses.coded;
        return missing;
    }
    if (layout_.percentCovered >= 0 && series.rank > 0) {
        const double percent = parseNumber(cells[layout_.percentCovered], DecimalMark::either).value_or(100);
        if (std::round(percent * hoursPerDay / 100) < collection_.options.minHours) {
            ++series.losses.incomplete;
            return missing;
        }
    }
    if (channel.mark == DecimalMark::either)
        warnIfDoubtful(cell, *number, line);
    return *number;
}

} // namespace aerofuse
