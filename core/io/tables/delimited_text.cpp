#include "core/io/tables/delimited_text.h"

#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/base/text.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace aerofuse {
namespace {

constexpr int sniffedRows = 200;

/// How well a separator explains the text; more is better. Decimal commas also split rows evenly, but not the header.
struct SeparatorFit {
    std::ptrdiff_t expectedNames = 0; ///< In the best row, if at least two.
    int evenRows = 0;                 ///< Rows of the commonest width above one.
    std::size_t width = 0;

    bool operator>(const SeparatorFit& other) const {
        return std::tie(expectedNames, evenRows, width) > std::tie(other.expectedNames, other.evenRows, other.width);
    }
};

SeparatorFit fitOfSeparator(char separator, std::string_view sample, const NameTest& isExpectedName) {
    RecordSplitter splitter(separator);
    Record cells;
    SeparatorFit fit;
    std::map<std::size_t, int> rowsOfWidth;
    for (int row = 0; row < sniffedRows && !sample.empty(); ++row) {
        if (splitter.split(sample, /*last=*/true, cells) != RecordSplitter::Outcome::row)
            break;
        if (cells.size() < 2)
            continue;
        if (const auto names = std::count_if(cells.begin(), cells.end(), isExpectedName); names > 1)
            fit.expectedNames = std::max(fit.expectedNames, names);
        if (++rowsOfWidth[cells.size()] >= fit.evenRows) {
            fit.evenRows = rowsOfWidth[cells.size()];
            fit.width = cells.size();
        }
    }
    return fit;
}

char detectSeparator(std::string_view sample, const NameTest& isExpectedName) {
    char best = ',';
    SeparatorFit bestFit;
    for (const char separator : {'\t', ';', ',', '|', ' '}) {
        const SeparatorFit fit = fitOfSeparator(separator, sample, isExpectedName);
        // The words of a title can look like a header, so spaces must also split the rows as evenly.
        if (fit > bestFit && (separator != ' ' || (bestFit.expectedNames == 0 && fit.evenRows > bestFit.evenRows))) {
            best = separator;
            bestFit = fit;
        }
    }
    return best;
}

} // namespace

DelimitedText::DelimitedText(ByteReader read, const NameTest& isExpectedName, std::string encoding)
    : decoder_(std::move(read), std::move(encoding)) {
    refill();
    separator_ = detectSeparator(rest_, isExpectedName);
    splitter_ = RecordSplitter(separator_);
}

void DelimitedText::refill() {
    buffer_.erase(0, buffer_.size() - rest_.size());
    ended_ = !decoder_.appendTo(buffer_);
    rest_ = buffer_;
}

bool DelimitedText::next(Record& cells) {
    while (!ended_ || !rest_.empty()) {
        const RecordSplitter::Outcome outcome = splitter_.split(rest_, ended_, cells);
        if (outcome == RecordSplitter::Outcome::row) {
            withinLine_ = rest_.empty() && buffer_.back() != '\n' && buffer_.back() != '\r';
            line_ = nextLine_;
            nextLine_ += splitter_.lines();
            return true;
        }
        const bool tooLong = rest_.size() > limits::lineBytes;
        if (tooLong && rest_.find_first_of("\r\n") >= limits::lineBytes)
            limits::refuse(text("Row ", nextLine_, " has"), limits::lineBytes, "bytes",
                           "Give a table with a row on each line.");
        if (outcome == RecordSplitter::Outcome::brokenQuote || tooLong)
            throw InputError(text("Row ", nextLine_, " opens a quotation mark that is not closed. Remove or close it; ",
                                  "if the file was cut short, fetch it again."));
        refill();
    }
    return false;
}

std::string DelimitedText::description() const {
    static const std::map<char, const char*> names{
        {',', "commas"}, {';', "semicolons"}, {'\t', "tabs"}, {'|', "bars"}, {' ', "spaces"}};
    return text(decoder_.encodingName(), " text separated by ", names.at(separator_));
}

} // namespace aerofuse
