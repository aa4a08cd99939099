#pragma once

#include "core/io/monitors/layout.h"

namespace aerofuse {

/// Reads the numbers of a table's rows, with their flags and missing-value codes.
class RowValues {
public:
    /// The arguments must outlive this.
    RowValues(Collection& collection, const Layout& layout, const std::string& file, const Task& task);

    /// Returns NaN for an entry that gives no reading, which the series counts. Throws an InputError for one that is no
    /// number.
    double read(const Channel& channel, Series& series, const Record& cells, std::int64_t line);

private:
    bool isInvalidWord(std::string_view cell) const;
    bool isFlaggedInvalid(int column, std::string_view flag);
    void warnIfDoubtful(std::string_view cell, double number, std::int64_t line);

    Collection& collection_;
    const Layout& layout_;
    const std::string& file_;
    const Task& task_;
    std::map<std::string, bool, std::less<>> invalidByFlag_;
    bool warned_ = false;
};

} // namespace aerofuse
