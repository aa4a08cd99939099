#include "core/io/tables/table_request.h"

#include "core/base/text.h"
#include "core/io/tables/field_names.h"

namespace aerofuse {

bool TableRequest::expects(std::string_view name) const {
    const std::string cell(name);
    return !cell.empty() && (isUsualFieldName(name) || containsName(numericFields, cell) ||
                             containsName({siteField, dateField, valueField, xField, yField}, cell));
}

} // namespace aerofuse
