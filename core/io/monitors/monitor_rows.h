#pragma once

#include "core/io/monitors/layout.h"
#include "core/io/tables/headed_records.h"

namespace aerofuse {

/// The rows of a monitor file, in blocks: a report may go on under a new header with other pollutants.
class MonitorRows {
public:
    MonitorRows(const MonitorFile& file, Collection& collection, const Task& task);

    /// Moves to the next block that has rows, and reads its start. Returns false after the last.
    bool nextBlock();
    const TableSample& sample() const { return sample_; }

    /// The block's rows, those of the sample included. They stay valid until the next call.
    bool next(Record& cells);
    std::int64_t line() const { return line_; }

    /// After the last row: throws an InputError if the file was cut short, and warns of other short rows.
    void checkComplete(bool knownFormat, const Task& task) const;

private:
    bool nextOfBlock(Record& cells);

    std::unique_ptr<RecordSource> source_;
    std::unique_ptr<RecordSource> headed_;
    std::unique_ptr<HeadedRecords> records_;
    std::string firstName_;
    std::vector<std::string> nextHeader_;
    TableSample sample_;
    int sampleRow_ = 0;
    std::int64_t line_ = 0;
    std::int64_t lastLine_ = 0;
};

} // namespace aerofuse
