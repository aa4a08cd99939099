#pragma once

#include <string_view>

/// What `./run fuzz` feeds with libFuzzer's bytes. Each may refuse them as the product would. Any other exception, such
/// as the std::logic_error of a result that contradicts itself, is a finding.
namespace aerofuse::test {

/// As a monitor table, and as a file for importmonitors.
void fuzzTable(std::string_view bytes);
/// As a cell with a date, a time, a number or a coordinate, and as a grid's time units.
void fuzzDate(std::string_view bytes);
/// A line each, as the descriptions of bands, the names of files, and sums of variables.
void fuzzBands(std::string_view bytes);
/// As the number of a stored model, then four bytes for each harm done to it.
void fuzzModel(std::string_view bytes);

} // namespace aerofuse::test
