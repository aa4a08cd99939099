#pragma once

#include "core/base/errors.h"
#include "core/tables/delimited_text.h"
#include "core/tables/interpretation.h"

namespace aerofuse::test {

inline ByteReader readerOf(std::string bytes) {
    return [bytes = std::move(bytes), at = std::size_t(0)](char* buffer, std::size_t size) mutable {
        const std::size_t count = bytes.copy(buffer, size, at);
        at += count;
        return count;
    };
}

inline InputTable interpretText(const std::string& bytes, const TableRequest& request = {}, const Task& task = Task()) {
    const auto expects = [&](std::string_view name) { return request.expects(name); };
    DelimitedText records(readerOf(bytes), expects);
    return interpretCells(collectCells(records, expects, task), request, task);
}

} // namespace aerofuse::test
