#include "core/base/limits.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/base/text.h"

namespace aerofuse::limits {

void refuse(const std::string& subject, long long limit, const std::string& things, const std::string& remedy) {
    std::string digits = std::to_string(limit);
    for (int at = sizeOf(digits) - 3; at > 0; at -= 3)
        digits.insert(at, ",");
    throw InputError(text(subject, " more than ", digits, " ", things, ", which is Aerofuse's limit. ", remedy));
}

} // namespace aerofuse::limits
