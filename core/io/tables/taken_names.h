#pragma once

#include <map>
#include <string>
#include <vector>

namespace aerofuse {

/// Hands out field names that differ from each other in any letter case. It stays quick for thousands of one name.
class TakenNames {
public:
    explicit TakenNames(const std::vector<std::string>& names = {});

    /// Returns `name`, or else the first of name_2, name_3, … that is free. It is then taken too.
    std::string take(const std::string& name);

private:
    std::map<std::string, int> lastNumbers_; ///< By each taken name in lower case, the last number tried after it.
};

} // namespace aerofuse
