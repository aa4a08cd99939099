#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

namespace aerofuse {

/// A row's cells in UTF-8, without surrounding spaces.
using Record = std::vector<std::string_view>;

/// The rows of a text file or a sheet, one at a time, with no meaning attached.
class RecordSource {
public:
    virtual ~RecordSource() = default;
    /// Returns false after the last row. The cells stay valid until the next call.
    virtual bool next(Record& cells) = 0;
    /// Where the last row started, counted from 1.
    virtual std::int64_t line() const = 0;
};

/// Whether a cell is a name that the caller expects in a header. It tells the header from titles and data.
using NameTest = std::function<bool(std::string_view)>;

} // namespace aerofuse
