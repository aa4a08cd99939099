#pragma once

#include "core/io/tables/record_splitter.h"
#include "core/io/tables/text_decoder.h"

namespace aerofuse {

/// Streams the rows of a text table in constant memory. The separator (comma, semicolon, tab, bar or spaces) is found
/// from the start of the text. TextDecoder says what happens without an `encoding`.
class DelimitedText final : public RecordSource {
public:
    DelimitedText(ByteReader read, const NameTest& isExpectedName, std::string encoding = {});

    bool next(Record& cells) override;
    std::int64_t line() const override { return line_; }

    /// Whether the last row that was read had no line ending.
    bool endsWithinLine() const { return withinLine_; }

    /// Describes the file for the log: "UTF-8 text separated by commas".
    std::string description() const;

private:
    void refill();

    TextDecoder decoder_;
    std::string buffer_;
    std::string_view rest_;
    bool ended_ = false;
    bool withinLine_ = false;
    char separator_ = ',';
    RecordSplitter splitter_{','};
    std::int64_t line_ = 0;
    std::int64_t nextLine_ = 1;
};

} // namespace aerofuse
